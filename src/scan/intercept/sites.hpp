// The values of Y at which scan.intercept_precision may run ladders, and what a trial is worth at each.
#pragma once

#include <span>
#include <vector>

#include "scan/intercept/allocation.hpp"
#include "scan/intercept/next_round.hpp"

namespace bfkl {

struct GridRapidity {
  double Y = 0;
  bool is_probe = false;  ///< sampled in the first round, to measure the variance of a trial
};

/// Round values that rise to the longest Y allowed, about sqrt(2) apart.
std::vector<GridRapidity> rapidity_grid(const Relaxation& relaxation, const InterceptGoal& goal);

/// The points that a fit can use.
std::vector<GrowthPoint> measured_curve(std::span<const SeriesPoint> points);

/// The measured points and the grid, by rising Y. Only those of the grid have room. Empty without the former.
std::vector<SamplingSite> sampling_sites(const InterceptGoal& goal, std::span<const SeriesPoint> points,
                                         std::span<const GridRapidity> grid);

}  // namespace bfkl
