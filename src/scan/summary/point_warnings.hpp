// When a point's results cannot be trusted, and what to change. A warning names the results that it doubts.
#pragma once

#include "measure/observables/chain_state.hpp"
#include "measure/observables/point_spec.hpp"
#include "measure/observables/tallies.hpp"
#include "measure/results/point_summary.hpp"

namespace bfkl {

/// The sum of the weights over the sum of their magnitudes.
double mean_sign(const ChainTotals& totals, const Tallies& tallies);

/// Adds to `point.warnings` and sets `point.unreliable`, once the estimates are in.
void warn_of_sampling(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                      PointSummary& point);

/// Whether the point is a collider's, with no room for two jets. Its cross section is then exactly zero.
bool has_no_room(const PointSpec& spec);

/// What holds for the model, however it is computed.
void warn_of_model(const PointSpec& spec, PointSummary& point);

}  // namespace bfkl
