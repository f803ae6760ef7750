// The rate of the exponential from which an interval is drawn.
#pragma once

#include "sampler/guide/coarse_solution.hpp"
#include "sampler/guide/guide.hpp"

namespace bfkl {

/// Fills `guide.interval_rate` so that intervals have the mean of exp(-decay t) emission(spare_Y - t).
void tabulate_intervals(const CoarseSolution& solution, double distortion, Guide& guide);

}  // namespace bfkl
