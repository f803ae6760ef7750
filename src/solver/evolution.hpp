// The three ways to evolve in Y. Each gives one entry for each of `rapidities`, which must not be empty.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "solver/discretisation.hpp"
#include "solver/grid_point.hpp"

namespace bfkl::solver {

/// When rungs use up no rapidity: dy_min = 0 and no constraint. `bins` = 0 leaves out the profiles.
std::vector<GridPoint> evolve(const Ladder& ladder, const Problem& problem,
                              std::span<const double> rapidities, std::size_t bins);

/// With dy_min alone, in steps of dy_min.
std::vector<GridPoint> evolve_in_steps(const Ladder& ladder, const Problem& problem,
                                       std::span<const double> rapidities);

/// With any delays, through the Laplace transform in Y.
std::vector<GridPoint> evolve_by_inversion(const Ladder& ladder, const Problem& problem,
                                           std::span<const double> rapidities, Grid grid);

}  // namespace bfkl::solver
