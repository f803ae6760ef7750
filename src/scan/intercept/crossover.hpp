// The cross section near a state that is barely bound, or barely not. Its power of Y drifts slowly from -1/2,
// to 0 or to -3/2, along a curve that is the same for every kernel. docs/intercepts.md derives it.
#pragma once

#include <span>
#include <vector>

#include "scan/intercept/growth_fit.hpp"

namespace bfkl {

/// ln sigma - Delta Y, but for a constant. A positive `binding` puts a pole binding^2 above the cut's edge.
double crossover_curve(double binding, double Y);

/// Turns the power that a fit finds into the one at which it must be held to give the intercept.
class CrossoverPowers {
 public:
  /// The responses are those of fits to `points` with the power held, and with it free.
  CrossoverPowers(std::span<const GrowthPoint> points, std::span<const double> held_responses,
                  std::span<const double> free_responses);

  /// Outside the range from -3/2 to 0, this is `found` itself.
  double to_hold(double found) const;

 private:
  std::vector<double> found_;  // rising, as the binding does
  std::vector<double> held_;
};

}  // namespace bfkl
