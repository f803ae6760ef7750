// Reads the jet observables off the sums that JetTally made.
#pragma once

#include "observables/point_spec.hpp"
#include "observables/point_summary.hpp"
#include "observables/tallies.hpp"

namespace bfkl {

/// Fills `point.jets`, and warns of what rests on too few ladders. Does nothing without `spec.jets`.
void summarise_jets(const PointSpec& spec, const Tallies& tallies, PointSummary& point);

}  // namespace bfkl
