// Puts a stored ladder into the laboratory. A file holds the ladder alone: given it, the first jet's rapidity
// and the flavours have simple laws, and are drawn when an event is written.
#pragma once

#include <array>
#include <vector>

#include "core/random.hpp"
#include "physics/collider.hpp"

namespace bfkl {

struct Collision {
  double y_a = 0;  ///< the first jet's rapidity, from which the ladder's own count
  /// Of the parton that moves along -z and makes the first jet, then of that along +z. With ppbar the first
  /// comes from the antiproton.
  std::array<double, 2> x{};
  std::array<int, 2> flavours{};  ///< PDG numbers
  std::array<double, 2> F{};      ///< the effective densities
  double mu_r = 0;                ///< GeV
  double mu_f = 0;
  double alpha_s = 0;                    ///< of a running coupling, the geometric mean at the two jets
  std::vector<double> relative_weights;  ///< for each of `scale_choices`; the first is 1
};

/// `ladder` was accepted for this model and collider.
Collision draw_collision(const Model& model, const Collider& collider, const Ladder& ladder,
                         RandomSequence& random);

}  // namespace bfkl
