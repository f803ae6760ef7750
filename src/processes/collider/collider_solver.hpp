// Dijets at a hadron collider, under the energy rule `jets`. The parton densities then depend on the ladder
// only through the momenta of its two ends.
#pragma once

#include <vector>

#include "physics/collider.hpp"
#include "solver/solver.hpp"

namespace bfkl {

/// One entry for each of `scale_choices(collider)`. `total` is d sigma / dY in pb, and its error includes
/// that of the tabulated densities. There is no slope and no profile, and a forbidden bin has only a total of
/// zero. Throws std::invalid_argument for the rule `all` and for the set's own alpha_s.
std::vector<SolvedPoint> solve_collider(const Model& model, const Collider& collider, double Y,
                                        const SolverOptions& options = {});

}  // namespace bfkl
