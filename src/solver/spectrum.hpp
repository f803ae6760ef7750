// The intercept on one grid.
#pragma once

#include "solver/grid.hpp"
#include "solver/setup.hpp"

namespace bfkl::solver {

/// The rightmost singularity of the Green function's Laplace transform in Y.
double leading_singularity(const Setup& setup, Grid grid);

}  // namespace bfkl::solver
