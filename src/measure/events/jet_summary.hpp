// Reads the jet observables off the sums that JetTally made.
#pragma once

#include "measure/observables/point_spec.hpp"
#include "measure/observables/tallies.hpp"
#include "measure/results/point_summary.hpp"

namespace bfkl {

/// Declares the group `jets`. With `spec.jets` it fills it.
void summarise_jets(const PointSpec& spec, const Tallies& tallies, PointSummary& point);

}  // namespace bfkl
