// A virtual photon that splits into massless quarks, without constant factors. With r = q^2 / Q^2,
// u = z (1 - z) and v = t (1 - t), each of z and t running from 0 to 1:
//
//   Phi_T = integral of r (1 - 2u)(1 - 2v) / (u + v r)        Phi_L = integral of 8 r u v / (u + v r)
#include <cmath>

#include "core/cubic_table.hpp"
#include "core/portable_math.hpp"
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

}  // namespace

std::shared_ptr<const FreeEnd> free_end(const VirtualPhoton& photon) {
  return std::make_shared<PhotonEnd>(photon);
}

}  // namespace bfkl
