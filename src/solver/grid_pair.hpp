// Turns the sums on two grids into estimates.
#pragma once

#include <string>

#include "solver/grid_point.hpp"
#include "solver/solver.hpp"

namespace bfkl::solver {

/// A point without values.
SolvedPoint unsolved(double Y, const std::string& reason);

/// `scale` multiplies the total, and `rounding` is a relative error of all sums.
SolvedPoint compare_grids(double Y, const GridPoint& fine, const GridPoint& coarse, double scale,
                          double rounding, bool azimuthal);

}  // namespace bfkl::solver
