// When a point's errors cannot be trusted, and what to change.
#pragma once

#include "measure/observables/chain_state.hpp"
#include "measure/observables/point_spec.hpp"
#include "measure/observables/point_summary.hpp"
#include "measure/observables/tallies.hpp"

namespace bfkl {

/// Adds to `point.warnings` and sets `point.unreliable`, once the estimates are in.
void add_point_warnings(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                        PointSummary& point);

}  // namespace bfkl
