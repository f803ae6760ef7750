// Guided trials of the elastic ladder at one point, and von Neumann's acceptance of them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "bfkl/model.hpp"
#include "processes/elastic/elastic_trials.hpp"
#include "sampler/trials/complete_ladders.hpp"

namespace bfkl::elastic {

/// One entry a trial. Weights are signed, and in units of the bound.
struct WeightedTrials {
  std::vector<float> weight;
  std::vector<float>
      accepted_weight;  ///< 0 if rejected, its sign if accepted, or its weight if over the bound
  std::vector<double> rungs;
  std::vector<double> regge;  ///< minus the logarithm of its Regge factors
};

/// One thread's sampler.
class ElasticSampler {
 public:
  /// The bound comes from a pilot run, which has a stream of its own.
  ElasticSampler(const Model& model, const Elastic& elastic, double Y, double guide_distortion = 0);

  /// ln of the bound, in the amplitude's powers of GeV.
  double log_bound() const { return log_bound_; }
  void set_log_bound(double log_bound) { log_bound_ = log_bound; }

  /// The most trials that `sample` takes at once. Long ladders go in smaller batches, to bound the memory.
  std::size_t largest_batch() const { return largest_batch_; }

  /// Each trial depends only on the stream and its own number.
  const WeightedTrials& sample(const Stream& stream, std::uint64_t first_trial, std::size_t count,
                               bool extractable);

  /// The first `most` accepted ladders of the last batch, by trial number. Unless `most` is 0, it was
  /// `extractable`. Q lies along x.
  void extract_accepted(std::uint64_t most, CompleteLadders& ladders) const;

  /// ln of the density, in GeV and rapidity, with which a trial of an extractable batch was drawn.
  double log_density(std::size_t index) const;

 private:
  double mu_;
  double rapidity_unit_;  ///< 1 / alpha_bar(0)
  double tau_;
  double log_scale_;  ///< from the guide's units to GeV
  std::shared_ptr<const Guide> guide_;
  FirstBins first_bins_;
  double log_bound_;
  std::size_t largest_batch_ = 0;
  std::unique_ptr<TrialBatch> batch_ = std::make_unique<TrialBatch>();
  WeightedTrials weighted_;
};

}  // namespace bfkl::elastic
