// Rebuilds chosen trials in doubles, so that they close exactly on both ends and on Y.
#pragma once

#include "bfkl/model.hpp"
#include "physics/ends.hpp"
#include "sampler/trials/radial_ladders.hpp"
#include "sampler/trials/trial_batch.hpp"

namespace bfkl {

/// Fills in the propagators of `ladders`, whose `trial` and `offset` are set.
void replay(const Model& model, const Ends& ends, double Y, const TrialPoint& point, const TrialBatch& batch,
            RadialLadders& ladders);

}  // namespace bfkl
