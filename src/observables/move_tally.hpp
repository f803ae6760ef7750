// How often Metropolis accepts each of its moves.
#pragma once

#include <cstddef>
#include <cstdint>

#include "metropolis/move_counts.hpp"
#include "observables/tallies.hpp"

namespace bfkl {

/// The entries of Series::metropolis_moves.
enum class MoveEntry : std::size_t { rapidity, momentum, block };
constexpr std::size_t move_entry_count = 3;

inline void tally_move(MoveEntry move, std::uint64_t accepted, std::uint64_t attempted, Tallies& tallies) {
  tallies.entries(Series::metropolis_moves, move_entry_count)[static_cast<std::size_t>(move)].add_unit(
      static_cast<double>(accepted), static_cast<double>(attempted));
}

inline void tally_moves(const MoveCounts& counts, Tallies& tallies) {
  tally_move(MoveEntry::rapidity, counts.rapidity.accepted, counts.rapidity.attempted, tallies);
  tally_move(MoveEntry::momentum, counts.momentum.accepted, counts.momentum.attempted, tallies);
  tally_move(MoveEntry::block, counts.block.accepted, counts.block.attempted, tallies);
}

}  // namespace bfkl
