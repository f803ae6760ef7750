// Method `exact` at one point: guided trial ladders and von Neumann acceptance.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "bfkl/model.hpp"
#include "core/random.hpp"
#include "sampler/trials/radial_ladders.hpp"
#include "sampler/trials/trial_batch.hpp"

namespace bfkl {

/// One thread's sampler. All weights are in units of the bound.
class ExactSampler {
 public:
  /// The bound is `bound_factor` times the mean weight of a pilot run, which has a stream of its own.
  /// Throws std::invalid_argument outside the limits.
  ExactSampler(const Model& model, double Y, double bound_factor = 1.5, double guide_distortion = 0);

  /// ln of the bound, in GeV^-2 or, for dijets, over the Born cross section.
  double log_bound() const { return log_scale_ + point_.log_unit; }

  /// The most trials that `sample` takes at once. Long ladders go in smaller batches, to bound the memory.
  std::size_t largest_batch() const { return largest_batch_; }

  /// Weighted trials. Each depends only on the stream and its own number.
  const LadderRecords& sample(const Stream& stream, std::uint64_t first_trial, std::size_t count,
                              bool extractable = true);

  /// Of the last batch's trial: 0 if rejected, 1 if accepted, and its own weight if that is over the bound.
  float accepted_weight(std::size_t index) const { return batch_->accepted_weight[index]; }

  /// The last batch's first `most` accepted ladders, by trial number. Unless `most` is 0, it was
  /// `extractable`.
  void extract_accepted(std::uint64_t most, RadialLadders& ladders) const;

 private:
  void run_pilot(double bound_factor);

  Model model_;
  double Y_;
  std::shared_ptr<const Guide> guide_;
  TrialPoint point_;
  double log_scale_ = 0;  ///< from the guide's units to physical ones
  std::size_t largest_batch_ = 0;
  std::uint64_t first_trial_ = 0;
  std::unique_ptr<TrialBatch> batch_ = std::make_unique<TrialBatch>();
};

}  // namespace bfkl
