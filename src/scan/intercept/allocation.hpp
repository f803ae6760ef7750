// Sharing CPU time among values of Y for the least error of the intercept, and forecasting the result.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "scan/intercept/bracket.hpp"

namespace bfkl {

/// A value of Y that has been sampled, or might be.
struct SamplingSite {
  double Y = 0;
  double variance = 0;  ///< of ln sigma, times the trials
  double seconds_per_trial = 0;
  double trials = 0;  ///< spent so far
  double room = 0;    ///< how many more may be run
};

/// One way to fit: from the first of `sites` on.
struct FitDesign {
  std::span<const SamplingSite> sites;
  Drift drift = Drift::none;
  std::optional<Bracket> so_far;  ///< this fit to the trials already run
};

struct Allocation {
  std::vector<double> more_trials;  ///< for each site
  double uncertainty = 0;           ///< the error + systematic to be expected after them
};

/// Spends `seconds`, or fills all sites if that costs less. Empty if the design has too few sites.
std::optional<Allocation> allocate(const Relaxation& relaxation, const FitDesign& design, double seconds);

}  // namespace bfkl
