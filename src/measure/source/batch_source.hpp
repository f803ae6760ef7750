// What a sampling method gives to a chain.
#pragma once

#include <cstdint>

#include "core/random.hpp"
#include "measure/observables/chain_state.hpp"
#include "measure/observables/tallies.hpp"
#include "sampler/trials/complete_ladders.hpp"

namespace bfkl {

class LadderSource;

/// One thread's sampler for one PointSpec. It carries nothing from batch to batch but scratch space.
class BatchSource {
 public:
  virtual ~BatchSource() = default;

  /// Samples the batch that starts at trial `totals.trials` and adds it to `totals` (all but `stored`) and
  /// `tallies`. Sets `accepted` to its accepted ladders, after their sweeps: at least the first `wanted`.
  virtual void sample_batch(const Stream& stream, std::uint64_t wanted, ChainTotals& totals, Tallies& tallies,
                            CompleteLadders& accepted) = 0;

  /// Null, unless the accepted ladders come from trials of their own, which measure nothing else. Whoever
  /// wants many ladders may then draw them from here.
  virtual LadderSource* separate_ladders() { return nullptr; }
};

}  // namespace bfkl
