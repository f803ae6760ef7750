// The complete ladders of a chain, for a run, for Generator and for Python alike.
#pragma once

#include <cstddef>
#include <cstdint>

#include "sampler/trials/exact_sampler.hpp"
#include "sampler/trials/streams.hpp"

namespace bfkl {

/// Its trials are those of `whole_ladders`.
class LadderSource {
 public:
  LadderSource(const Model& model, double Y, SamplerOptions options = {})
      : target_(options.target = whole_ladders(model)), sampler_(model, Y, options) {}

  /// Samples `count` trials of the chain, and sets `accepted` to the first `wanted` that are accepted.
  template <class Ladders>
  const LadderRecords& draw(const Stream& chain, std::uint64_t first_trial, std::size_t count,
                            std::uint64_t wanted, Ladders& accepted) {
    const LadderRecords& trials = sampler_.sample(target_stream(chain, target_), first_trial, count);
    sampler_.extract_accepted(wanted, accepted);
    return trials;
  }

  const ExactSampler& sampler() const { return sampler_; }

 private:
  Target target_;
  ExactSampler sampler_;
};

}  // namespace bfkl
