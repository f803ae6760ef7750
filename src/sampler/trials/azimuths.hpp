// Gives a radial ladder its angles.
#pragma once

#include <cstddef>

#include "bfkl/ladder.hpp"
#include "bfkl/model.hpp"
#include "core/random.hpp"
#include "sampler/trials/complete_ladders.hpp"
#include "sampler/trials/radial_ladders.hpp"

namespace bfkl {

/// Fills `ladder` from `radial`'s ladder `index`. Unless that has its turns, each angle is drawn from the
/// wrapped Cauchy law.
void draw_azimuths(const Model& model, const Stream& stream, const RadialLadders& radial, std::size_t index,
                   Ladder& ladder);

/// Likewise for the first `most` ladders.
void complete_ladders(const Model& model, const Stream& stream, const RadialLadders& radial,
                      std::uint64_t most, CompleteLadders& ladders);

}  // namespace bfkl
