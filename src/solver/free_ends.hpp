// Free ends on a mesh. Each is projected onto the mesh's polynomials by a quadrature that follows its breaks,
// so the mesh need not have a cut at every row of a table.
#pragma once

#include <functional>

#include "solver/discretisation.hpp"

namespace bfkl::solver {

/// Splits the panels in or near which an end is furthest from a polynomial. `smoothing` gives, for each t,
/// the distance below which the ladder does not see an end's detail.
void follow_free_ends(const Setup& setup, Grid grid, const std::function<double(double)>& smoothing,
                      Mesh& mesh);

/// Fills in all that `problem` has for its ends.
void project_free_ends(const Setup& setup, const Mesh& mesh, Problem& problem);

}  // namespace bfkl::solver
