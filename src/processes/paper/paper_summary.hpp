// The results and warnings that only method `paper` has.
#pragma once

#include <cstdint>

#include "measure/observables/chain_state.hpp"
#include "measure/observables/point_spec.hpp"
#include "measure/observables/tallies.hpp"
#include "measure/results/point_summary.hpp"

namespace bfkl {

/// Declares the mean-ladder sigma, the autocorrelation time and split R-hat, and for method `paper` sets them
/// and warns. `totals` and `tallies` are the sums over its chains.
void summarise_paper(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                     PointSummary& point);

}  // namespace bfkl
