// Gives the rungs of a batch of radial trials their angles, in vectors, and gathers what a collider's weight
// needs of each ladder. An angle follows the wrapped Cauchy law, and the vertex at that angle goes into the
// weight.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "physics/nll_kernel.hpp"
#include "sampler/trials/trial_batch.hpp"

namespace bfkl {

/// At most this many values of xi_r are weighed at once.
constexpr std::size_t most_couplings = 3;

struct TurnedLadder {
  /// Over the gluons, the sums of k exp(-y) and k exp(y), in units of mu.
  double backward = 0;
  double forward = 0;
  double cos_phi = 1;  ///< of the last propagator's direction
  double sin_phi = 0;
  /// Over all intervals but the last, the sums of dy l and dy l^2, where l is `trajectory_logarithm`.
  double first_order = 0;
  double second_order = 0;
  double half_used = 0;  ///< by the constraint, in the last rung
  std::array<double, most_couplings> vertices{1, 1,
                                              1};  ///< their product, each over the guide's alpha_bar(0)
};

struct LadderCouplings {
  std::vector<NllCoefficients> coefficients;  ///< one for each value of xi_r
  /// Likewise, each ladder's alpha_bar, unless the coupling runs.
  std::array<PerLadder<float>, most_couplings> alpha_bar;
};

/// The batch is replayable, and its target has `with_angles`. The angles are those that `replay` gives.
void turn_rungs(const TrialPoint& point, const TrialBatch& batch, const LadderCouplings& couplings,
                std::vector<TurnedLadder>& ladders);

}  // namespace bfkl
