// Step 1 of method `paper`: a ladder grown rung by rung with psi held constant.
#pragma once

#include <cstdint>

#include "core/random.hpp"
#include "processes/paper/cut_kernel.hpp"
#include "sampler/trials/radial_ladders.hpp"

namespace bfkl {

/// Of von Neumann's trial momenta.
struct OfferCounts {
  std::uint64_t offered = 0;
  std::uint64_t accepted = 0;
};

/// The first interval of a ladder that has a rung. Any other ladder would only be dropped, so none is drawn.
class FirstInterval {
 public:
  FirstInterval(double decay, double dy_min, double Y);

  /// That an interval leaves room for a second one.
  double chance() const { return chance_; }
  double draw(RandomSequence& random) const;

 private:
  double decay_;
  double dy_min_;
  double chance_;
};

class StepOne {
 public:
  StepOne(const CutKernel& kernel, const Model& model, double Y)
      : kernel_(kernel),
        first_(kernel.start().decay, model.dy_min, Y),
        Y_(Y),
        dy_min_(model.dy_min),
        last_q_(model.q_b / model.mu) {}

  /// Appends the ladder of this trial, unless it is dropped for a last interval below dy_min.
  void draw(const Stream& stream, std::uint64_t trial, RadialLadders& ladders, OfferCounts& counts) const;

 private:
  const CutKernel& kernel_;
  FirstInterval first_;
  double Y_;
  double dy_min_;
  double last_q_;
};

}  // namespace bfkl
