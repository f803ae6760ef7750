#include "solver/solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "physics/coupling.hpp"
#include "solver/evolution.hpp"
#include "solver/grid_pair.hpp"
#include "solver/mesh_plans.hpp"
#include "solver/spectrum.hpp"

namespace bfkl {
namespace solver {
namespace {

std::vector<GridPoint> solve_on(Grid grid, const Setup& setup, std::span<const double> rapidities,
                                const SolverOptions& options) {
  const double Y = std::ranges::max(rapidities);
  const Mesh mesh = mesh_for_points(setup, Y, options, grid);
  const Problem problem = discretise(setup, mesh, Y, options.azimuthal ? max_harmonics : 1, grid);
  return evolve(setup, problem, rapidities, options.bins, grid);
}

SolvedPoint compare(const Setup& setup, double Y, const GridPoint& fine, const GridPoint& coarse,
                    const SolverOptions& options) {
  const double shortest = -setup.spare(0, setup.has_free_ends() && setup.crossing() == 0 ? 0 : 1);
  if (Y <= shortest)
    return unsolved(Y, fmt::format("no ladder fits: the shortest takes Y = {:.6g}", shortest));
  return compare_grids(Y, fine, coarse, setup.scale, setup.rounding, options.azimuthal);
}

/// For rapidities that share a mesh and a method. If the first two grids leave a point unreliable, it gets a
/// third.
std::vector<SolvedPoint> solve_together(const Setup& setup, std::span<const double> rapidities,
                                        const SolverOptions& options) {
  const std::vector<GridPoint> coarse = solve_on({options.refinement}, setup, rapidities, options);
  const std::vector<GridPoint> fine = solve_on({options.refinement + 1}, setup, rapidities, options);
  std::vector<GridPoint> finer;
  std::vector<SolvedPoint> points;
  for (std::size_t i = 0; i < rapidities.size(); ++i) {
    points.push_back(compare(setup, rapidities[i], fine[i], coarse[i], options));
    if (!points[i].unreliable || std::abs(fine[i].harmonics[0]) < least_sum) continue;
    if (finer.empty()) finer = solve_on({options.refinement + 2}, setup, rapidities, options);
    points[i] = compare(setup, rapidities[i], finer[i], fine[i], options);
  }
  return points;
}

}  // namespace
}  // namespace solver

std::vector<SolvedPoint> solve_points(const Model& model, std::span<const double> rapidities,
                                      const SolverOptions& options) {
  const solver::Setup setup(model);
  std::vector<SolvedPoint> points(rapidities.size());
  std::vector<bool> solved(rapidities.size());
  for (std::size_t first = 0; first < rapidities.size(); ++first) {
    if (solved[first]) continue;
    std::vector<std::size_t> group;
    std::vector<double> together;
    for (std::size_t i = first; i < (setup.is_constrained() ? first + 1 : rapidities.size()); ++i) {
      if (solver::method_for(setup, rapidities[i]) != solver::method_for(setup, rapidities[first])) continue;
      group.push_back(i);
      together.push_back(rapidities[i]);
      solved[i] = true;
    }
    std::vector<SolvedPoint> results = solver::solve_together(setup, together, options);
    for (std::size_t i = 0; i < group.size(); ++i) points[group[i]] = std::move(results[i]);
  }
  return points;
}

SolvedPoint solve_point(const Model& model, double Y, const SolverOptions& options) {
  return solve_points(model, std::span(&Y, 1), options).front();
}

Estimate solve_intercept(const Model& model) {
  if (model.kernel == KernelKind::nll) throw std::invalid_argument("the kernel \"nll\" has no intercept");
  const solver::Setup setup(model);
  const double value = leading_singularity(setup, {1});
  return {value, std::abs(value - leading_singularity(setup, {0})) + 1e-8 * alpha_bar(model, 0)};
}

}  // namespace bfkl
