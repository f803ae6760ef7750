// How far a mesh must reach for a model, and where it must be fine.
#pragma once

#include "solver/grid.hpp"
#include "solver/mesh.hpp"
#include "solver/setup.hpp"
#include "solver/solver.hpp"

namespace bfkl::solver {

/// The boundary of `hard_fraction`, in GeV.
constexpr double hard_momentum = 1;

/// For rapidities up to `Y`, or under the constraint for `Y` alone.
Mesh mesh_for_points(const Setup& setup, double Y, const SolverOptions& options, Grid grid);

/// For the leading eigenfunction.
Mesh mesh_for_spectrum(const Setup& setup, Grid grid);

}  // namespace bfkl::solver
