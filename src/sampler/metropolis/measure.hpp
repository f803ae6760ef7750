// Turns radial ladders into what the observables need.
#pragma once

#include "sampler/metropolis/propagator_model.hpp"
#include "sampler/trials/ladder_records.hpp"
#include "sampler/trials/radial_ladders.hpp"

namespace bfkl {

/// Replaces `records` by those of the ladders, in their order.
void measure_ladders(const PropagatorModel& model, const RadialLadders& ladders, LadderRecords& records);

}  // namespace bfkl
