// Turns the sums on two grids into estimates.
#pragma once

#include "solver/grid_point.hpp"
#include "solver/solver.hpp"

namespace bfkl::solver {

SolvedPoint compare_grids(const Ladder& ladder, double Y, const GridPoint& fine, const GridPoint& coarse,
                          bool azimuthal);

}  // namespace bfkl::solver
