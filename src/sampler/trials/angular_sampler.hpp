// Ladders with their true angles, for a kernel whose vertex depends on the angle. Such a vertex may change
// its sign with the angle, so the ladders that carry G once the angles are integrated out are not those that
// carry it before. These trials have a guide of their own, and von Neumann's step comes after the angles.
// That keeps the weights at +-1.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "physics/kernel.hpp"
#include "physics/weight.hpp"
#include "sampler/trials/exact_sampler.hpp"

namespace bfkl {

/// All weights are signed, and in units of the bound.
class AngularSampler {
 public:
  AngularSampler(const Model& model, double Y, const SamplerOptions& options = {});

  double log_bound() const { return log_bound_; }
  std::size_t largest_batch() const { return radial_.largest_batch(); }

  /// The trials that have a weight, with their turns. It stops after the one that brings `most_accepted`.
  const RadialLadders& sample(const Stream& chain, std::uint64_t first_trial, std::size_t count,
                              std::uint64_t most_accepted = UINT64_MAX);

  /// Those of the last `sample` that von Neumann's step accepts.
  void extract_accepted(RadialLadders& ladders) const;

 private:
  /// Draws the turns of one ladder, and returns its whole weight, in the units of Ends::result.
  SignedLog turn_ladder(const Stream& stream, std::uint64_t first_trial, std::size_t ladder);

  std::shared_ptr<const Kernel> kernel_;
  double unit_;  ///< alpha_bar(0), which stands for the vertex in the radial weights
  ExactSampler radial_;
  double log_bound_ = 0;
  RadialLadders trials_;
  std::vector<std::size_t> accepted_;
};

}  // namespace bfkl
