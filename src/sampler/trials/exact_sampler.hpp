// Method `exact` at one point: guided trial ladders and von Neumann acceptance.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>

#include "bfkl/model.hpp"
#include "core/random.hpp"
#include "sampler/trials/completion.hpp"
#include "sampler/trials/trial_batch.hpp"

namespace bfkl {

struct SamplerOptions {
  Target target{};
  double bound_factor = 1;  ///< multiplies the pilot's bound
  double guide_distortion = 0;
  /// For a target with angles between free ends: the weights lack the vertices and the impact factors, which
  /// the caller puts in.
  bool leaves_factors = false;
};

/// One thread's sampler. All weights are signed, and in units of the bound.
class ExactSampler {
 public:
  /// The bound comes from a pilot run, which has a stream of its own. Throws std::invalid_argument outside
  /// the limits.
  ExactSampler(const Model& model, double Y, const SamplerOptions& options = {});

  /// ln of the bound, in the units of Ends::result.
  double log_bound() const { return log_scale_ + point_.log_unit; }

  /// For a chain that was begun under another bound, by a build that rounds differently.
  void set_log_bound(double log_bound) { point_.log_unit = static_cast<float>(log_bound - log_scale_); }

  /// The most trials that `sample` takes at once. Long ladders go in smaller batches, to bound the memory.
  std::size_t largest_batch() const { return largest_batch_; }

  /// Whether the pilot found that these trials measure the mean of cos(m phi) well. If they measure none of
  /// the three, the records' cosines may be left out.
  bool measures_moment(int m) const { return measures_moment_[static_cast<std::size_t>(m - 1)]; }

  /// Weighted trials. Each depends only on the stream and its own number.
  const LadderRecords& sample(const Stream& stream, std::uint64_t first_trial, std::size_t count,
                              Kept kept = Kept::replay);

  /// The last batch's first `most` accepted ladders, by trial number, as RadialLadders, CompleteLadders or
  /// SingleLadders. Unless `most` is 0, it was kept for replay. Complete ladders of a vertex that depends on
  /// the angle need `whole_ladders`.
  template <class Ladders>
  void extract_accepted(std::uint64_t most, Ladders& ladders) const {
    list(batch_->accepted_weight.data(), batch_->records.count, most, ladders);
    replay(*replay_point_, *batch_, ladders);
  }

  /// Likewise those of its first `count` trials that have a weight.
  template <class Ladders>
  void extract_trials(std::size_t count, Ladders& ladders) const {
    list(batch_->records.weight.data(), count, count, ladders);
    replay(*replay_point_, *batch_, ladders);
  }

  /// Of the last batch's trial: ln |weight|, in the units of Ends::result.
  double log_weight(std::size_t index) const { return log_scale_ + batch_->finished.log_weight[index]; }

  const TrialPoint& point() const { return point_; }

  /// For a caller that weighs the trials further.
  TrialBatch& batch() { return *batch_; }
  const TrialBatch& batch() const { return *batch_; }

 private:
  void run_pilot(double bound_factor);
  void list(const float* weights, std::size_t count, std::uint64_t most, LadderList& ladders) const;

  Model model_;
  Ends ends_;
  double Y_;
  std::shared_ptr<const Guide> guide_;
  std::unique_ptr<const FirstPropagators> first_propagators_;
  TrialPoint point_;
  std::optional<ReplayPoint> replay_point_;
  double log_scale_ = 0;  ///< from the guide's units to physical ones
  std::size_t largest_batch_ = 0;
  std::array<bool, 3> measures_moment_{};
  std::unique_ptr<TrialBatch> batch_ = std::make_unique<TrialBatch>();
};

/// The trials that complete ladders come from. They are those of G, unless the vertex depends on the angle.
Target whole_ladders(const Model& model);

}  // namespace bfkl
