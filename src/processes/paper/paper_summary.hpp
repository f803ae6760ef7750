// The results and warnings that only method `paper` has.
#pragma once

#include <span>

#include "measure/observables/chain_state.hpp"
#include "measure/observables/point_spec.hpp"
#include "measure/observables/tallies.hpp"
#include "measure/results/point_summary.hpp"

namespace bfkl {

/// sigma, the mean-ladder sigma, the autocorrelation time and split R-hat.
std::span<const Result> paper_results();

/// Sets the last three, and warns. `totals` and `tallies` are the sums over the point's chains.
void summarise_paper(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                     PointSummary& point);

}  // namespace bfkl
