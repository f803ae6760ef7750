// The intercept on one grid.
#pragma once

#include "bfkl/model.hpp"
#include "solver/mesh_plans.hpp"

namespace bfkl::solver {

/// The rightmost singularity of the Green function's Laplace transform in Y.
double leading_singularity(const Model& model, Grid grid);

}  // namespace bfkl::solver
