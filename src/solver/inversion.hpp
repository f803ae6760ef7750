// The evolution in Y when rungs use up rapidity, through dy_min or the collinear constraint. The equation
// then has delays, but its Laplace transform is still a linear system, and is inverted numerically.
#pragma once

#include <stdexcept>

#include "solver/grid_point.hpp"
#include "solver/mesh_plans.hpp"
#include "solver/solver.hpp"

namespace bfkl::solver {

/// A point that no affordable grid resolves. The message says why.
class OutOfReach : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// `intercept` places the contour. There are no profiles.
GridPoint invert_transform(const Model& model, double Y, double intercept, const SolverOptions& options,
                           Grid grid);

}  // namespace bfkl::solver
