// Reads the jet observables off the sums that JetTally made.
#pragma once

#include "measure/observables/point_spec.hpp"
#include "measure/observables/point_summary.hpp"
#include "measure/observables/tallies.hpp"

namespace bfkl {

/// Fills `point.jets`, and warns of what rests on too few ladders. Does nothing without `spec.jets`.
void summarise_jets(const PointSpec& spec, const Tallies& tallies, PointSummary& point);

}  // namespace bfkl
