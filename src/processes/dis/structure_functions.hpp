// Deep-inelastic scattering at small x: a ladder from a photon of virtuality Q^2, at its first end, to a
// proton. With the convolution of physics/ends.hpp, a quark of mass m and charge e adds
//
//   F_{T,L}(x, Q^2) = Q^2 e^2 / (4 pi^2)  convolution(alpha(q^2 + Q^2 + 4 m^2) Phi_{T,L}, Phi_p)
//
// at Y_m = ln(Q^2 / (x (Q^2 + 4 m^2))), if that is above 0. F_2 is F_T + F_L and a soft Pomeron.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "bfkl/model.hpp"
#include "physics/ends.hpp"

namespace bfkl::dis {

/// Phi_p = A (q^2 / q0^2)^delta exp(-q^2 / q0^2) / Gamma(delta), unless there is a table.
struct Proton {
  double A = 1;     ///< the integral of Phi_p dq^2 / q^2
  double q0 = 0.5;  ///< GeV
  double delta = 2;
  std::optional<ImpactTable> table{};

  bool operator==(const Proton&) const = default;
};

struct Collision {
  double Q2 = 0;  ///< GeV^2
  Proton proton{};
  double soft = 0;  ///< the size of the soft Pomeron

  bool operator==(const Collision&) const = default;
};

/// The quarks of one mass.
struct Flavour {
  double mass = 0;     ///< GeV
  double charge2 = 0;  ///< the sum of e^2

  /// Y - Y_m: the rapidity that it takes to make the pair.
  double shortfall(double Q2) const;

  /// Whether Y = ln(1/x) leaves room for any ladder.
  bool is_open(const Model& model, double Q2, double Y) const { return Y - shortfall(Q2) > model.dy_min; }

  bool operator==(const Flavour&) const = default;
};

inline constexpr Flavour light{0.14, 6.0 / 9};
inline constexpr Flavour charm{1.4, 4.0 / 9};
inline constexpr Flavour bottom{4.75, 1.0 / 9};
inline constexpr std::array flavours{light, charm, bottom};

/// The photon's end for one flavour, with every factor above: its convolution is that flavour's F_T + F_L.
class QuarkLoop : public FreeEnd {
 public:
  QuarkLoop(const Model& model, double Q2, const Flavour& flavour);

  struct Parts {
    double both = 0;
    double longitudinal = 0;
  };
  Parts parts(double log_q2) const;

  double at(double log_q2) const override { return parts(log_q2).both; }
  const std::vector<double>& breaks() const override { return transverse_->breaks(); }
  double typical_q() const override { return transverse_->typical_q(); }

 private:
  std::optional<double> alpha_s_;
  RunningCoupling running_;
  double scale2_;  ///< Q^2 + 4 m^2
  double factor_;
  std::shared_ptr<const FreeEnd> transverse_;
  std::shared_ptr<const FreeEnd> longitudinal_;
};

std::shared_ptr<const FreeEnd> proton_end(const Proton& proton);

/// The soft Pomeron grows as x to minus this power.
constexpr double soft_growth = 0.08;

/// Its part of F_2: soft Q^2 / (Q^2 + 1 GeV^2) x^-0.08.
double soft_pomeron(const Collision& collision, double Y);

}  // namespace bfkl::dis
