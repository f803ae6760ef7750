// Trials for physics/collider.hpp. The exact sampler grows them for ColliderGuide's model. Then they get
// their angles, a place in the laboratory and, now that both jets are known, the weight of their own coupling
// and densities.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "physics/collider.hpp"
#include "processes/collider/dijet_batch.hpp"
#include "sampler/trials/exact_sampler.hpp"

namespace bfkl {

/// One thread's sampler. All weights are signed, and in units of the bound.
class ColliderSampler {
 public:
  /// The point must not be forbidden.
  ColliderSampler(const Model& model, const Collider& collider, double Y, const SamplerOptions& options = {});

  /// ln of the bound, in pb. Empty if the pilot found next to no trial that the energy allows.
  std::optional<double> log_bound() const { return log_bound_; }
  void set_log_bound(double log_bound) { log_bound_ = log_bound; }
  std::size_t largest_batch() const { return radial_.largest_batch(); }

  /// The records' cosines are those of each ladder's own angle, and its rapidities are stretched to the
  /// point's Y.
  const TrialBatch& sample(const Stream& stream, std::uint64_t first_trial, std::size_t count,
                           bool is_profiled = true);

  struct Trial {
    double Y = 0;
    double y_a = 0;
    double volume = 0;  ///< in Y, as a share of the bin, and in y_a
  };
  Trial trial(std::size_t index) const;

  /// Of the last batch's trial, for each of `scale_choices`.
  std::span<const double> weights(std::size_t index) const {
    return std::span(weights_).subspan(index * point_.choices.size(), point_.choices.size());
  }

  /// The last batch's first `most` accepted ladders, with the records of `collider_events`.
  void extract_accepted(std::uint64_t most, CompleteLadders& ladders) const;

  const ExactSampler& radial() const { return radial_; }
  const ColliderGuide& guide() const { return point_.guide; }

 private:
  void run_pilot(const Stream& stream, double bound_factor);
  void stretch_rapidities();

  double Y_;
  DijetPoint point_;
  ExactSampler radial_;
  std::optional<double> log_bound_;
  std::unique_ptr<DijetBatch> batch_ = std::make_unique<DijetBatch>();
  std::vector<double> weights_;
  Stream stream_;  ///< of the last batch
  EventRecords empty_records_;
};

/// `chain_stream`, for a point at a collider.
Stream collider_stream(const Stream& stream, const Collider& collider);

}  // namespace bfkl
