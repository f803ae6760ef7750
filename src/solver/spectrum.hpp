// The intercept on one grid.
#pragma once

#include "solver/grid.hpp"
#include "solver/ladder.hpp"

namespace bfkl::solver {

/// The rightmost singularity of the Green function's Laplace transform in Y.
double leading_singularity(const Ladder& ladder, Grid grid);

}  // namespace bfkl::solver
