// The intercept from one stretch of points, with the range that it must lie in. docs/intercepts.md derives
// it.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "physics/relaxation.hpp"
#include "scan/intercept/growth_fit.hpp"

namespace bfkl {

/// Of ln sigma. A noisier sigma may be a fluctuation of zero, and its logarithm is no measurement.
constexpr double largest_usable_error = 0.2;

/// What a fit takes the power of Y to do beyond its last point.
enum class Drift {
  none,       ///< it stays as found
  inverse,    ///< it drifts as a term in 1 / Y makes it; for a cut
  crossover,  ///< it drifts as near a barely bound state
};

constexpr std::array<Drift, 3> all_drifts{Drift::none, Drift::inverse, Drift::crossover};

struct Bracket {
  InterceptFit fit;  ///< without its systematic
  double found_power = 0;
  double power_error = 0;
  double unexplained_power = 0;  ///< how far the found power lies from those that the drift allows
  double shift_per_power = 0;    ///< how far the value moves if the power is changed by 1
  double left_out = 0;           ///< how far the terms that the fit lacks may move the value

  double systematic() const { return unexplained_power * shift_per_power + left_out; }
  double uncertainty() const { return fit.error + systematic(); }
  bool describes_data() const;
};

/// Empty if the points are too few or too early, or if the model cannot have that drift.
std::optional<Bracket> bracket_intercept(const Relaxation& relaxation, std::span<const GrowthPoint> points,
                                         Drift drift);

/// Whether a fit with this drift may begin at `Y`.
bool may_begin(const Relaxation& relaxation, Drift drift, double Y);

}  // namespace bfkl
