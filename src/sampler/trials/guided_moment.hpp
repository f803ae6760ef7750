// A small azimuthal moment is carried by ladders that the guide for G never draws. But G <cos m phi> is
// itself a sum over ladders, with the m-th moment of the kernel at each rung, so a few trials guided for that
// sum measure it.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "sampler/trials/exact_sampler.hpp"

namespace bfkl {

class GuidedMoment {
 public:
  /// A chain has `samples` trials for G, in batches of `batch_size`.
  GuidedMoment(const Model& model, double Y, int m, std::uint64_t samples, std::uint64_t batch_size,
               double guide_distortion);

  /// Of the trials that belong to one batch of the chain. It estimates G <cos m phi> over exp(`log_unit`).
  double mean_weight(const Stream& chain, std::uint64_t batch);
  double log_unit() const { return sampler_.log_bound(); }

 private:
  Target target_;
  ExactSampler sampler_;
  std::uint64_t batches_;
  std::size_t trials_per_batch_;
  // Several batches' trials are grown at once, to fill the vectors.
  std::optional<Stream> chain_;
  std::uint64_t first_batch_ = 0;
  std::vector<double> means_;
};

}  // namespace bfkl
