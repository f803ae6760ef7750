// A sweep of the three moves over a tile, on the best instruction set.
#pragma once

#include <cstddef>

#include "core/random.hpp"
#include "sampler/metropolis/move_counts.hpp"
#include "sampler/metropolis/propagator_model.hpp"
#include "sampler/metropolis/tile.hpp"

namespace bfkl {

struct SweepPlan {
  Stream stream;                  ///< of this sweep alone
  std::size_t pair_distance = 1;  ///< between the intervals that share rapidity
  double cut_rate = 1;            ///< at most 1; the lower, the longer the blocks
};

/// Fills in what follows from the momenta of a tile that has just been loaded.
void derive_propagators(const PropagatorModel& model, Tile& tile);

MoveCounts sweep_tile(const PropagatorModel& model, const SweepPlan& plan, Tile& tile);

}  // namespace bfkl
