// Merges the chains of one point into its results.
#pragma once

#include <cstdint>
#include <optional>

#include "measure/observables/chain_state.hpp"
#include "measure/observables/point_spec.hpp"
#include "measure/observables/tallies.hpp"
#include "measure/results/point_summary.hpp"

namespace bfkl {

/// Adds a chain to `sum`, weighing it by its own bound. The first chain's bound becomes the unit.
void merge_totals(ChainTotals& sum, const ChainTotals& chain);

/// Of the main result, whatever its sign. Empty while there is too little to tell.
std::optional<double> relative_error(const PointSpec& spec, const ChainTotals& totals);

class PointReducer {
 public:
  explicit PointReducer(PointSpec spec);

  /// The order of the calls decides the last bits, so add chains in task order. Unfinished ones may be added.
  /// `sum` is one chain, or the `sum()` of another reducer that had this many `chains`.
  void add(const ChainState& sum, std::uint64_t chains = 1);

  ChainState sum() const { return {totals_, tallies_.pack()}; }
  std::uint64_t chains() const { return chains_; }
  const ChainTotals& totals() const { return totals_; }

  /// `added` says that the run added the point for the intercept.
  PointSummary summary(bool added = false) const;

 private:
  PointSpec spec_;
  std::uint64_t chains_ = 0;
  ChainTotals totals_;
  Tallies tallies_;
};

}  // namespace bfkl
