// F(L, phi), the part of the next-to-leading kernel that has no pole at q' = q (Fadin and Lipatov,
// hep-ph/9802290). With r = exp(-L / 2), z = r exp(i phi), d-+ = |1 -+ z|^2, c = cos phi and h = (3 c^2 - 2)
// / 16:
//
//   T = L arctan r + 2 Im Li2(i r)
//   P = h (2 / r^2 + 2 + (1 / r^2 - 1) L) - (3/4 - c^2 / 8 + h (r^2 + 1 / r^2)) T / r
//   U = L (2 ln d- - 4 ln(1 + r^2)) + 4 Li2(-r^2) + pi^2 / 3
//   V = (L / 2) arg(1 - z) - Im Li2(z)
//   F = (r / 4) [(1 + n_f / N_c^3) P - 3 T / r + ((1 - r^2) U - 16 r V sin phi) / (d- d+)]
#pragma once

#include <array>
#include <memory>
#include <numbers>
#include <vector>

#include "core/cubic_table.hpp"

namespace bfkl {

class NllRemainder {
 public:
  explicit NllRemainder(int n_f);

  /// F / r. It has a logarithmic singularity at L = phi = 0.
  double over_r(double L, double one_less_cos) const;

  /// For guides: its harmonics up to cos(2 phi), as the coefficients of 1, cos(phi) and cos^2(phi).
  std::array<double, 3> sketch(double L) const;

  /// As a function of sqrt(L): the mean of F cos(m phi) over phi, divided by r and by r^`falling_power(m)`,
  /// so that it grows at most as L. For m = 0 the straight line `asymptote` is taken off first.
  const CubicTable& moment(int m) const { return moments_[static_cast<std::size_t>(m)]; }

  static constexpr int falling_power(int m) { return m == 0 ? 2 : m == 2 ? 0 : m; }

  /// The limit of the mean of F / r at large L. The resummed kernel cancels it, which must not be left to
  /// rounding.
  struct Line {
    double at_zero;
    double slope;
  };
  Line asymptote() const {
    return {-(6 + 13 * flavours_ / 9) / 4 + std::numbers::pi * std::numbers::pi / 12,
            -(3 + 2 * flavours_ / 3) / 4};
  }

 private:
  double flavours_;  ///< 1 + n_f / N_c^3
  std::vector<CubicTable> moments_;
};

/// Built once a process.
std::shared_ptr<const NllRemainder> nll_remainder(int n_f);

}  // namespace bfkl
