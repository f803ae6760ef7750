// When a point's errors cannot be trusted, and what to change.
#pragma once

#include "observables/chain_state.hpp"
#include "observables/point_spec.hpp"
#include "observables/point_summary.hpp"
#include "observables/tallies.hpp"

namespace bfkl {

/// Adds to `point.warnings` and sets `point.unreliable`, once the estimates are in.
void add_point_warnings(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                        PointSummary& point);

}  // namespace bfkl
