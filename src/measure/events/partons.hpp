// A ladder as a collision of massless partons.
#pragma once

#include <array>
#include <vector>

#include "bfkl/ladder.hpp"
#include "physics/collision.hpp"

namespace bfkl {

/// Energies grow as exp(Y/2), and a double ends at exp(709).
constexpr double largest_event_Y = 1000;

/// In GeV.
struct Parton {
  double px = 0;
  double py = 0;
  double pz = 0;
  double e = 0;
  int id = gluon_id;
};

struct Partons {
  std::array<Parton, 2> incoming;  ///< along -z, then along +z; their sum is that of `outgoing`
  std::vector<Parton> outgoing;    ///< in rising rapidity: -q_1, each q_i - q_{i+1}, then q_{n+1}
};

/// Throws std::overflow_error if an energy is beyond a double.
Partons partons_of(const Ladder& ladder, const Collision& collision);

}  // namespace bfkl
