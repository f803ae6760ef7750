// Where a ladder ends and, between free ends, where it starts.
#pragma once

#include "sampler/guide/coarse_solution.hpp"
#include "sampler/guide/guide.hpp"

namespace bfkl {

/// Fills `guide.ending`: the probability that the next rung is the last or, for free ends, that none follows.
/// `emitting` is the weight of the ladders that emit again.
void tabulate_endings(const CoarseSolution& solution, const History& emitting, double distortion,
                      Guide& guide);

void tabulate_starts(const CoarseSolution& solution, Guide& guide);

}  // namespace bfkl
