// What is measured on complete ladders, such as jets.
#pragma once

#include "measure/observables/tallies.hpp"
#include "sampler/trials/complete_ladders.hpp"

namespace bfkl {

/// One thread's, for one PointSpec. It serves chain after chain, so it carries nothing from batch to batch
/// but scratch space.
class LadderConsumer {
 public:
  virtual ~LadderConsumer() = default;

  /// All the accepted ladders of one batch, which may be none. They are one independent unit of the errors.
  virtual void add(const CompleteLadders& ladders, Tallies& tallies) = 0;
};

}  // namespace bfkl
