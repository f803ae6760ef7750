// What is known before any sampling about how ln sigma approaches Delta Y. Nothing here estimates Delta.
// docs/intercepts.md derives it.
#pragma once

#include <string>

#include "bfkl/model.hpp"

namespace bfkl {

/// sigma tends to exp(Delta Y) times Y^(-3/2) for a cut, and times a constant for a pole.
constexpr double power_of_cut = -1.5;

/// The diffusion constant of ln q^2 at leading order is this, 14 zeta(3), times alpha_bar.
constexpr double leading_diffusion = 14 * 1.2020569031595942;

/// All times are rapidities.
struct Relaxation {
  bool may_be_cut = false;  ///< both are true if only the data can tell the leading singularity
  bool may_be_pole = false;
  bool holds_power = false;  ///< for a pole whose `left_out` bounds all other terms: fits keep the power at 0
  bool is_pure = false;      ///< the ends excite one state alone, so that nothing is left out at any Y
  double step_time = 0;      ///< over which the weight of a ladder changes by a factor of order e
  double diffusion_time = 0;  ///< the same, plus the time in which the ends diffuse down to mu
  double head_start = 0;   ///< ln of the factor by which other states may outweigh the leading one at Y = 0
  double shortest_Y = 0;   ///< no ladder fits into less
  double longest_Y = 0;    ///< that is worth sampling
  std::string obstacle{};  ///< why no fit can give Delta, if so

  /// The natural size of the terms of ln sigma that a fit leaves out, if it has a term in 1 / Y or has none.
  double left_out(double Y, bool inverse) const;

  /// The Y from which those terms are of order 1 at most, so that a fit can begin.
  double settled_Y() const;
};

/// Of the forward ladder.
Relaxation relaxation_of(const Model& model);

/// The limit on Y: 100 / alpha_s, or 100 / alpha(0).
double longest_Y(const Model& model);

}  // namespace bfkl
