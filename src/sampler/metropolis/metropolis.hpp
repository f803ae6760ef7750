// Metropolis at a fixed number of rungs, under the true weight W with its azimuths integrated out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "bfkl/model.hpp"
#include "core/random.hpp"
#include "sampler/metropolis/move_counts.hpp"
#include "sampler/metropolis/propagator_model.hpp"
#include "sampler/metropolis/tile.hpp"
#include "sampler/trials/ladder_records.hpp"
#include "sampler/trials/radial_ladders.hpp"

namespace bfkl {

/// One a thread. It carries nothing from call to call but scratch space.
class Metropolis {
 public:
  explicit Metropolis(const Model& model) : model_(model) {}

  /// Moves the ladders in place. Each keeps its rungs, its ends, its weight and its total rapidity.
  /// Their trial numbers span less than 2^32. Sweeps are numbered from `first_sweep`, so a run may be split.
  MoveCounts run(const Stream& stream, std::uint64_t sweeps, RadialLadders& ladders,
                 std::uint64_t first_sweep = 0);

  /// Replaces `records` by those of the ladders, in their order.
  void measure(const RadialLadders& ladders, LadderRecords& records);

 private:
  PropagatorModel model_;
  std::vector<std::size_t> longest_first_;
  Tile tile_;
};

}  // namespace bfkl
