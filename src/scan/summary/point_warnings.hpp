// When a point's results cannot be trusted, and what to change. A warning names the results that it doubts.
#pragma once

#include "measure/observables/chain_state.hpp"
#include "measure/observables/point_spec.hpp"
#include "measure/observables/tallies.hpp"
#include "measure/results/point_summary.hpp"

namespace bfkl {

/// Adds to `point.warnings` and sets `point.unreliable`, once the estimates are in.
void warn_of_sampling(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                      PointSummary& point);

/// Adds a warning for each reason why estimates are null. A curve has its reason beside its values.
void explain_nulls(PointSummary& point);

}  // namespace bfkl
