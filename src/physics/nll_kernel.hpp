// The next-to-leading kernel of Fadin and Lipatov (hep-ph/9802290), and its resummation by Sabio Vera
// (hep-ph/0505128). How mu enters is our choice. With a = N_c alpha / pi, s^2 = q^2 + 1 and L = |ln(s'^2 /
// s^2)|:
//
//   pi K      = [a + a^2 (S - b ln(kappa^2 / (s s'))) + D(L)] / kappa^2  +  a^2 F(L, phi) / (s s')
//   2 epsilon = -a l + a^2 (3 zeta(3) / 2 - S l - b l^2 / 2)
//
//   D = -a^2 L^2 / 4, or resummed:  D = exp(B a L) A 2 J_1(t) / t - A - B a^2 L,  where t = sqrt(2 A) L
//
// l is `trajectory_logarithm`, and F is in nll_remainder.hpp. A running alpha is taken at |q| |q'| in K,
// which keeps it symmetric, and at q^2 in epsilon.
#pragma once

#include "core/cubic_table.hpp"

namespace bfkl {

struct NllCoefficients {
  /// b ln xi_r^2 in S and A cancels the leading change of a coupling that is taken at xi_r times the scale.
  explicit NllCoefficients(int n_f, double xi_r = 1);

  /// The sum of -2 epsilon dy over intervals with one coupling a, from those of dy, dy l and dy l^2.
  double regge_exponent(double a, double length, double first_order, double second_order) const;

  static constexpr double regge_constant = 1.5 * 1.2020569031595943;  ///< 3 zeta(3) / 2

  double b;
  double S;
  double A_slope;  ///< A = a + A_slope a^2
  double B;
};

/// 2 J_1(t) / t.
const CubicTable& bessel_ratio();

}  // namespace bfkl
