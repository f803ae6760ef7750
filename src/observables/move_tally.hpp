// How often Metropolis accepts each of its moves.
#pragma once

#include <cstddef>
#include <cstdint>

#include "observables/tallies.hpp"

namespace bfkl {

/// The entries of Series::metropolis_moves.
enum class MoveEntry : std::size_t { rapidity, momentum, block };
constexpr std::size_t move_entry_count = 3;

inline void tally_move(MoveEntry move, std::uint64_t accepted, std::uint64_t attempted, Tallies& tallies) {
  tallies.entries(Series::metropolis_moves, move_entry_count)[static_cast<std::size_t>(move)].add_unit(
      static_cast<double>(accepted), static_cast<double>(attempted));
}

}  // namespace bfkl
