// The evolution in Y. Each function gives one entry for each of `rapidities`, which must not be empty.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "solver/discretisation.hpp"
#include "solver/grid_point.hpp"

namespace bfkl::solver {

enum class Method { no_delays, steps, inversion };

Method method_for(const Setup& setup, double Y);

/// By the method for the largest of `rapidities`. Only `no_delays` gives profiles, which need the default
/// `problem.factors`; `bins` = 0 leaves them out.
std::vector<GridPoint> evolve(const Setup& setup, const Problem& problem, std::span<const double> rapidities,
                              std::size_t bins, Grid grid);

/// With dy_min alone, in steps of dy_min.
std::vector<GridPoint> evolve_in_steps(const Setup& setup, const Problem& problem,
                                       std::span<const double> rapidities);

/// With any delays, through the Laplace transform in Y.
std::vector<GridPoint> evolve_by_inversion(const Setup& setup, const Problem& problem,
                                           std::span<const double> rapidities, Grid grid);

}  // namespace bfkl::solver
