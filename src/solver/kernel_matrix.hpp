// The kernel's integrals against the polynomials of a mesh.
#pragma once

#include <cmath>
#include <cstddef>

#include "solver/discretisation.hpp"

namespace bfkl::solver {

/// The rung from `t` to `t + step`.
Rung rung_from(double t, double step);

/// What a rung uses up beyond the progress that it makes towards `end`. Places are values of ln s.
inline double detour(double used, double from, double to, const Range& end) {
  return used + end.distance(to) - end.distance(from);
}

/// Fills the first `rows` rows of `problem.kernels`, and `problem.rungs`. Under the constraint the quadrature
/// resolves the detours that fit into `Y`.
void integrate_kernel(const Setup& setup, const Mesh& mesh, double Y, std::size_t rows, Grid grid,
                      Problem& problem);

}  // namespace bfkl::solver
