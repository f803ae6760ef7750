// Rebuilds chosen trials in doubles, so that they close exactly on both ends and on Y.
#pragma once

#include <cstdint>

#include "bfkl/model.hpp"
#include "sampler/trials/radial_ladders.hpp"
#include "sampler/trials/trial_batch.hpp"

namespace bfkl {

/// Fills in the propagators of `ladders`, whose `trial` and `offset` are set.
void replay(const Model& model, double Y, const TrialPoint& point, const TrialBatch& batch,
            std::uint64_t first_trial, RadialLadders& ladders);

}  // namespace bfkl
