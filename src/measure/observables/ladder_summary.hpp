// Reads the observables off the sums that LadderTally and tally_moves made.
#pragma once

#include "measure/observables/point_spec.hpp"
#include "measure/observables/point_summary.hpp"
#include "measure/observables/tallies.hpp"

namespace bfkl {

void summarise_ladders(const PointSpec& spec, const Tallies& tallies, PointSummary& point);

/// How many equally weighted batches the errors of the observables come from.
double effective_batches(const Tallies& tallies);

}  // namespace bfkl
