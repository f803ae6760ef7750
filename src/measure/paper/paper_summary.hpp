// The results and warnings that only method `paper` has.
#pragma once

#include <cstdint>

#include "measure/observables/chain_state.hpp"
#include "measure/observables/point_spec.hpp"
#include "measure/observables/point_summary.hpp"
#include "measure/observables/tallies.hpp"

namespace bfkl {

/// Adds the mean-ladder sigma, the autocorrelation time, split R-hat and warnings to a point whose other
/// fields are filled. `totals` and `tallies` are the sums over its chains.
void summarise_paper(const PointSpec& spec, std::uint64_t chains, const ChainTotals& totals,
                     const Tallies& tallies, PointSummary& point);

}  // namespace bfkl
