// A virtual photon that splits into quarks of mass m, without constant factors. With u = z (1 - z),
// v = t (1 - t) and E = u Q^2 + m^2, each of z and t running from 0 to 1:
//
//   Phi_T = integral of q^2 [(1 - 2u)((1 - 2v) u Q^2 + m^2) + 4 u v m^2] / (E (E + v q^2))
//   Phi_L = integral of 8 q^2 u^2 v Q^2 / (E (E + v q^2))
//
// At m = 0 they depend on r = q^2 / Q^2 alone, so one table serves every Q:
//
//   Phi_T = integral of r (1 - 2u)(1 - 2v) / (u + v r)        Phi_L = integral of 8 r u v / (u + v r)
#include <algorithm>
#include <cmath>

#include "core/cubic_table.hpp"
#include "core/portable_math.hpp"
#include "core/shared_cache.hpp"
#include "physics/ends.hpp"

namespace bfkl {
namespace {

/// Phi / r, for r up to about 1. The integral over z is elementary. That over t is analytic in ln(t / (1 -
/// t)), so the trapezoid rule converges exponentially.
double photon_phi_over_r(Polarisation polarisation, double r) {
  constexpr double step = 0.75;
  double sum = 0;
  for (int node = 0; node < 45; ++node) {
    const double odds = portable::exp(-step * node);
    const double v = odds / ((1 + odds) * (1 + odds));
    const double c = v * r;
    const double beta = std::sqrt(1 + 4 * c);
    const double inverse = 2 / beta * portable::log((beta + 1) * (beta + 1) / (4 * c));  // of 1 / (u + c)
    const double inner = polarisation == Polarisation::transverse ? (1 - 2 * v) * ((1 + 2 * c) * inverse - 2)
                                                                  : 8 * v * (1 - c * inverse);
    sum += (node == 0 ? 1 : 2) * v * inner;
  }
  return sum * step;
}

/// That function of -ln r.
template <Polarisation Kind>
const CubicTable& photon_table() {
  static const CubicTable table(0, 100, 32,
                                [](double depth) { return photon_phi_over_r(Kind, portable::exp(-depth)); });
  return table;
}

class PhotonEnd : public FreeEnd {
 public:
  explicit PhotonEnd(const VirtualPhoton& photon) : photon_(photon), log_Q2_(2 * portable::log(photon.Q)) {}

  /// Exchanging z and t shows that Phi(r) = r Phi(1 / r).
  double at(double log_q2) const override {
    const CubicTable& table = photon_.polarisation == Polarisation::transverse
                                  ? photon_table<Polarisation::transverse>()
                                  : photon_table<Polarisation::longitudinal>();
    const double log_r = log_q2 - log_Q2_;
    return log_r > 0 ? table(log_r) : table(-log_r) * portable::exp(log_r);
  }

  const std::vector<double>& breaks() const override { return breaks_; }
  double typical_q() const override { return photon_.Q; }

 private:
  VirtualPhoton photon_;
  double log_Q2_;
  std::vector<double> breaks_{-HUGE_VAL, HUGE_VAL};
};

/// The integrals over t of 1 / (v + c) and of v / (v + c).
struct FeynmanIntegrals {
  double plain = 0;
  double times_v = 0;

  explicit FeynmanIntegrals(double c) {
    const double beta = std::sqrt(1 + 4 * c);
    plain = 2 / beta * portable::log1p((beta + 1) / (2 * c));
    if (beta < 30) {
      times_v = 1 - c * plain;
      return;
    }
    for (int k = 5; k > 0; --k) times_v = (times_v + 2.0 / (4 * k * k - 1)) / (1 + 4 * c);
  }
};

class MassivePhotonEnd : public FreeEnd {
 public:
  explicit MassivePhotonEnd(const VirtualPhoton& photon)
      : scale2_(photon.Q * photon.Q + 4 * photon.mass * photon.mass),
        log_scale2_(portable::log(scale2_)),
        table_(tabulate(photon.polarisation, photon.Q * photon.Q / scale2_,
                        photon.mass * photon.mass / scale2_)) {}

  /// Below the table Phi falls as q^2, and above it Phi is linear in ln q^2.
  double at(double log_q2) const override {
    const double log_r = log_q2 - log_scale2_;
    if (log_r < highest) return table_(log_r) / (1 + portable::exp(-log_r));
    return table_(highest) + (log_r - highest) * (table_(highest) - table_(highest - 1));
  }

  const std::vector<double>& breaks() const override { return breaks_; }
  double typical_q() const override { return std::sqrt(scale2_); }

 private:
  static constexpr double highest = 28;

  /// Phi (1 + 1 / r) against ln r. Here r, Q2 and m2 are q^2, Q^2 and m^2 over Q^2 + 4 m^2. The integral over
  /// z is by the trapezoid rule in ln(z / (1 - z)).
  static CubicTable tabulate(Polarisation polarisation, double Q2, double m2) {
    constexpr double step = 0.625;
    std::vector<double> shares;  // u
    for (int node = 0; node < 210; ++node) {
      const double odds = portable::exp(-step * node);
      shares.push_back(odds / ((1 + odds) * (1 + odds)));
    }
    // A whole number, so that the table has a knot at `highest`.
    const double lowest = std::floor(portable::log(std::max(m2, 1e-34)) - 20);
    return {lowest, highest, 24, [&](double log_r) {
              const double r = portable::exp(log_r);
              double sum = 0;
              for (std::size_t node = 0; shares[node] > 1e-12 * std::min(1.0, m2 + r); ++node) {
                const double u = shares[node];
                const double E = u * Q2 + m2;
                const auto [plain, times_v] = FeynmanIntegrals(E / r);
                const double inner =
                    polarisation == Polarisation::transverse
                        ? (1 - 2 * u) * (E * plain - 2 * u * Q2 * times_v) + 4 * u * m2 * times_v
                        : 8 * u * u * Q2 * times_v;
                sum += (node == 0 ? 1 : 2) * u * inner / E;
              }
              return sum * step * (1 + 1 / r);
            }};
  }

  double scale2_;
  double log_scale2_;
  CubicTable table_;
  std::vector<double> breaks_{-HUGE_VAL, HUGE_VAL};
};

}  // namespace

std::shared_ptr<const FreeEnd> free_end(const VirtualPhoton& photon) {
  if (photon.mass == 0) return std::make_shared<PhotonEnd>(photon);
  static SharedCache<VirtualPhoton, MassivePhotonEnd> tabulated(512);  // each takes a few milliseconds
  return tabulated.get(photon, [&] { return MassivePhotonEnd(photon); });
}

}  // namespace bfkl
