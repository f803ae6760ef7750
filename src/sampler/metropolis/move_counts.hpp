// How often each Metropolis move was attempted and accepted.
#pragma once

#include <cstdint>

namespace bfkl {

struct MoveCount {
  std::uint64_t attempted = 0;
  std::uint64_t accepted = 0;

  MoveCount& operator+=(const MoveCount& other) {
    attempted += other.attempted;
    accepted += other.accepted;
    return *this;
  }
  bool operator==(const MoveCount&) const = default;
};

struct MoveCounts {
  MoveCount rapidity;  ///< a heat bath: always accepted
  MoveCount momentum;
  MoveCount block;

  MoveCounts& operator+=(const MoveCounts& other) {
    rapidity += other.rapidity;
    momentum += other.momentum;
    block += other.block;
    return *this;
  }
  bool operator==(const MoveCounts&) const = default;
};

}  // namespace bfkl
