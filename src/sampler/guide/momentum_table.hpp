// The quantiles from which the next momentum is drawn.
#pragma once

#include "sampler/guide/coarse_solution.hpp"
#include "sampler/guide/guide.hpp"

namespace bfkl {

/// Fills the end widths and quantiles of `guide`, so that phi (rung_map.hpp) follows K psi.
void tabulate_momenta(const CoarseSolution& solution, double distortion, Guide& guide);

}  // namespace bfkl
