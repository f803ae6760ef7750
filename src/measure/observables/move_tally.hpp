// How often Metropolis accepts each of its moves.
#pragma once

#include <cstddef>
#include <initializer_list>

#include "measure/observables/tallies.hpp"
#include "sampler/metropolis/move_counts.hpp"

namespace bfkl {

/// The entries of Series::metropolis_moves.
enum class MoveEntry : std::size_t { rapidity, momentum, block };
constexpr std::size_t move_entry_count = 3;

inline void tally_moves(const MoveCounts& counts, Tallies& tallies) {
  RatioSums* entry = tallies.entries(Series::metropolis_moves, move_entry_count).data();
  for (const auto& move : {counts.rapidity, counts.momentum, counts.block})
    (entry++)->add_unit(static_cast<double>(move.accepted), static_cast<double>(move.attempted));
}

}  // namespace bfkl
