// From trials in floats to ladders in doubles, and from those to complete ladders with their angles. A
// ladder's bits do not depend on the others beside it.
#pragma once

#include <cstdint>

#include "bfkl/model.hpp"
#include "physics/ends.hpp"
#include "physics/rapidity_rule.hpp"
#include "sampler/trials/complete_ladders.hpp"
#include "sampler/trials/radial_ladders.hpp"
#include "sampler/trials/trial_batch.hpp"

namespace bfkl {

/// What a ladder closes on. Momenta are in units of mu.
struct ReplayPoint {
  ReplayPoint(const Model& model, double whole_Y, const TrialPoint& point);

  double first_momentum(float b) const;

  RapidityRule rule;
  double mu;
  double Y;
  double q_end;
  Range first_range;
  Range last_range;
  float log_x_end;
  float rapidity_unit;
};

/// Fills in the columns of `ladders`, which lists trials of a batch that was kept for replay.
void replay(const ReplayPoint& point, const TrialBatch& batch, RadialLadders& ladders);

/// Likewise. Unless the batch has its turns, each angle is drawn from the wrapped Cauchy law.
void replay(const ReplayPoint& point, const TrialBatch& batch, CompleteLadders& ladders);
void replay(const ReplayPoint& point, const TrialBatch& batch, SingleLadders& ladders);

/// Gives the first `most` ladders their angles, from the wrapped Cauchy law.
void complete_ladders(const Model& model, const Stream& stream, const RadialLadders& radial,
                      std::uint64_t most, CompleteLadders& ladders);

}  // namespace bfkl
