// Step 1 of method `paper`: a ladder grown rung by rung with psi held constant.
#pragma once

#include <cstdint>

#include "core/random.hpp"
#include "paper/cut_kernel.hpp"
#include "sampling/radial_ladders.hpp"

namespace bfkl {

/// Of von Neumann's trial momenta.
struct OfferCounts {
  std::uint64_t offered = 0;
  std::uint64_t accepted = 0;
};

class StepOne {
 public:
  StepOne(const CutKernel& kernel, const Model& model, double Y)
      : kernel_(kernel), Y_(Y), dy_min_(model.dy_min), last_q_(model.q_b / model.mu) {}

  /// Appends the ladder of this trial, unless it is dropped for a last interval below dy_min.
  void draw(const Stream& stream, std::uint64_t trial, RadialLadders& ladders, OfferCounts& counts) const;

 private:
  double first_interval(RandomSequence& random) const;

  const CutKernel& kernel_;
  double Y_;
  double dy_min_;
  double last_q_;
};

}  // namespace bfkl
