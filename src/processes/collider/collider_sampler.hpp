// Trials for physics/collider.hpp. The exact sampler grows them for ColliderGuide's model. Then they get
// their angles, a place in the laboratory and, now that both jets are known, the weight of their own coupling
// and densities.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "physics/collider.hpp"
#include "physics/ends.hpp"
#include "processes/collider/collider_guide.hpp"
#include "processes/collider/turn_rungs.hpp"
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
  const TrialBatch& sample(const Stream& stream, std::uint64_t first_trial, std::size_t count);

  struct Trial {
    double Y = 0;
    double y_a = 0;
    double volume = 0;  ///< in Y, as a share of the bin, and in y_a
  };
  const std::vector<Trial>& trials() const { return trials_; }

  /// Of the last batch's trial, for each of `scale_choices`.
  std::span<const double> weights(std::size_t index) const {
    return std::span(weights_).subspan(index * choices_.size(), choices_.size());
  }

  /// The last batch's first `most` accepted ladders, with the records of `collider_events`.
  void extract_accepted(std::uint64_t most, CompleteLadders& ladders) const;

  const ExactSampler& radial() const { return radial_; }
  const ColliderGuide& guide() const { return guide_; }

 private:
  /// A scale choice, by its places among the distinct factors.
  struct Choice {
    std::size_t coupling = 0;
    std::size_t density = 0;
  };

  void run_pilot(const Stream& stream, double bound_factor);
  void set_couplings(std::size_t index);
  void weigh(std::size_t index, double uniform, double unit);
  double coupling_factor(std::size_t index, std::size_t choice, double l, double dy) const;
  void stretch_rapidities();

  Model model_;
  Collider collider_;
  double Y_;
  ColliderGuide guide_;
  Ends ends_;  ///< the guide's
  ExactSampler radial_;
  std::optional<double> log_bound_;
  std::vector<double> log_xi_r_;
  std::vector<double> log_xi_f_;
  std::vector<Choice> choices_;
  double log_q2_end_;
  double log_sqrt_s_;
  NllCoefficients guide_coefficients_;
  std::unique_ptr<LadderCouplings> couplings_ = std::make_unique<LadderCouplings>();
  std::vector<TurnedLadder> turned_;
  std::vector<Trial> trials_;
  std::vector<double> weights_;
  Stream stream_;  ///< of the last batch
  EventRecords empty_records_;
};

/// `chain_stream`, for a point at a collider.
Stream collider_stream(const Stream& stream, const Collider& collider);

}  // namespace bfkl
