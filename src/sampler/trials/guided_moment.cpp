#include "sampler/trials/guided_moment.hpp"

#include <algorithm>

#include "core/assert.hpp"
#include "sampler/trials/streams.hpp"

namespace bfkl {

GuidedMoment::GuidedMoment(const Model& model, double Y, int m, std::uint64_t samples,
                           std::uint64_t batch_size, double guide_distortion)
    : target_{.harmonic = m},
      sampler_(model, Y, {.target = target_, .guide_distortion = guide_distortion}),
      batches_((samples + batch_size - 1) / batch_size),
      // Their weights are even, so few will do. A short chain, whose batches are small, needs more of them.
      trials_per_batch_(batch_size < max_batch ? 12 : 4) {}

double GuidedMoment::mean_weight(const Stream& chain, std::uint64_t batch) {
  BFKL_ASSERT(batch < batches_);
  if (chain_ != chain || batch < first_batch_ || batch - first_batch_ >= means_.size()) {
    chain_ = chain;
    first_batch_ = batch;
    means_.assign(std::min<std::uint64_t>(batches_ - batch, sampler_.largest_batch() / trials_per_batch_), 0);
    const LadderRecords& trials = sampler_.sample(target_stream(chain, target_), batch * trials_per_batch_,
                                                  means_.size() * trials_per_batch_, Kept::ladders);
    for (std::size_t i = 0; i < trials.count; ++i)
      means_[i / trials_per_batch_] += double{trials.weight[i]} / static_cast<double>(trials_per_batch_);
  }
  return means_[batch - first_batch_];
}

}  // namespace bfkl
