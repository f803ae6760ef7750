// The evolution in Y when rungs use up no rapidity: dy_min = 0 and no constraint.
#pragma once

#include <span>
#include <vector>

#include "solver/grid_point.hpp"
#include "solver/mesh_plans.hpp"
#include "solver/solver.hpp"

namespace bfkl::solver {

/// One entry for each of `rapidities`, which must not be empty.
std::vector<GridPoint> evolve(const Model& model, std::span<const double> rapidities,
                              const SolverOptions& options, Grid grid);

}  // namespace bfkl::solver
