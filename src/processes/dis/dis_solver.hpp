// The structure functions from the deterministic solver.
#pragma once

#include <span>
#include <vector>

#include "processes/dis/structure_functions.hpp"
#include "solver/solver.hpp"

namespace bfkl::dis {

struct SolvedCollision {
  SolvedPoint ladders;  ///< its total is F_T + F_L
  MaybeEstimate longitudinal;
  MaybeEstimate charm;
  MaybeEstimate charm_longitudinal;
  MaybeEstimate gluon;  ///< f(x, k^2 = Q^2); none with dy_min or the constraint
  MaybeEstimate xg;     ///< its integral up to Q^2; likewise
};

/// One entry for each of `rapidities`, which are values of ln(1/x).
std::vector<SolvedCollision> solve_collisions(const Model& model, const Collision& collision,
                                              std::span<const double> rapidities);

}  // namespace bfkl::dis
