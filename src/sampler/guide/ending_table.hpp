// The probability that the next rung is the last.
#pragma once

#include "sampler/guide/coarse_solution.hpp"
#include "sampler/guide/guide.hpp"

namespace bfkl {

/// Fills `guide.ending`.
void tabulate_endings(const CoarseSolution& solution, double distortion, Guide& guide);

}  // namespace bfkl
