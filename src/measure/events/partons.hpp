// A ladder as a collision of massless partons.
#pragma once

#include <array>
#include <cmath>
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
  int colour = 0;  ///< the tags of Les Houches events; 0 for none
  int anticolour = 0;
};

struct Partons {
  std::array<Parton, 2> incoming;  ///< along -z, then along +z; their sum is that of `outgoing`
  std::vector<Parton> outgoing;    ///< in rising rapidity: -q_1, each q_i - q_{i+1}, then q_{n+1}
};

struct SoftCut {
  double k = 0;                   ///< GeV; gluons below it are left out
  double beam_energy = HUGE_VAL;  ///< which the balance must not push an incoming parton beyond
};

/// The others take over the transverse momentum of the gluons that are left out, each in proportion to its
/// own, and keep their rapidities. Throws std::overflow_error if an energy is beyond a double.
///
/// The colour flow is that of leading colour: two lines run between the ends, and each gluon joins one of
/// them. Of Collision::colours, bits 0 and 1 say whether an end that is a gluon joins them as a quark or as
/// an antiquark would, and the others, in a cycle, which line each gluon joins.
Partons partons_of(const Ladder& ladder, const Collision& collision, const SoftCut& soft = {});

}  // namespace bfkl
