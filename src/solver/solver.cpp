#include "solver/solver.hpp"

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

enum class Method { evolution, steps, inversion };

Method method_for(const Ladder& ladder, double Y) {
  constexpr double most_steps = 300;  // which cost as much as an inversion
  if (ladder.is_constrained()) return Method::inversion;
  if (ladder.model.dy_min == 0) return Method::evolution;
  return Y < most_steps * ladder.model.dy_min ? Method::steps : Method::inversion;
}

std::vector<GridPoint> solve_on(Grid grid, const Ladder& ladder, std::span<const double> rapidities,
                                const SolverOptions& options) {
  const double Y = std::ranges::max(rapidities);
  const Method method = method_for(ladder, Y);
  const Mesh mesh = mesh_for_points(ladder, Y, options, grid);
  const Problem problem = discretise(ladder, mesh, Y, options.azimuthal ? max_harmonics : 1, grid);
  if (method == Method::evolution) return evolve(ladder, problem, rapidities, options.bins);
  if (method == Method::steps) return evolve_in_steps(ladder, problem, rapidities);
  return evolve_by_inversion(ladder, problem, rapidities, grid);
}

/// For rapidities that share a mesh and a method. If the first two grids leave a point unreliable, it gets a
/// third.
std::vector<SolvedPoint> solve_together(const Ladder& ladder, std::span<const double> rapidities,
                                        const SolverOptions& options) {
  const std::vector<GridPoint> coarse = solve_on({options.refinement}, ladder, rapidities, options);
  const std::vector<GridPoint> fine = solve_on({options.refinement + 1}, ladder, rapidities, options);
  std::vector<GridPoint> finer;
  std::vector<SolvedPoint> points;
  for (std::size_t i = 0; i < rapidities.size(); ++i) {
    points.push_back(compare_grids(ladder, rapidities[i], fine[i], coarse[i], options.azimuthal));
    if (!points[i].unreliable || std::abs(fine[i].harmonics[0]) < least_sum) continue;
    if (finer.empty()) finer = solve_on({options.refinement + 2}, ladder, rapidities, options);
    points[i] = compare_grids(ladder, rapidities[i], finer[i], fine[i], options.azimuthal);
  }
  return points;
}

}  // namespace
}  // namespace solver

std::vector<SolvedPoint> solve_points(const Model& model, std::span<const double> rapidities,
                                      const SolverOptions& options) {
  const solver::Ladder ladder(model);
  std::vector<SolvedPoint> points(rapidities.size());
  std::vector<bool> solved(rapidities.size());
  for (std::size_t first = 0; first < rapidities.size(); ++first) {
    if (solved[first]) continue;
    std::vector<std::size_t> group;
    std::vector<double> together;
    for (std::size_t i = first; i < (ladder.is_constrained() ? first + 1 : rapidities.size()); ++i) {
      if (solver::method_for(ladder, rapidities[i]) != solver::method_for(ladder, rapidities[first]))
        continue;
      group.push_back(i);
      together.push_back(rapidities[i]);
      solved[i] = true;
    }
    std::vector<SolvedPoint> results = solver::solve_together(ladder, together, options);
    for (std::size_t i = 0; i < group.size(); ++i) points[group[i]] = std::move(results[i]);
  }
  return points;
}

SolvedPoint solve_point(const Model& model, double Y, const SolverOptions& options) {
  return solve_points(model, std::span(&Y, 1), options).front();
}

Estimate solve_intercept(const Model& model) {
  if (model.kernel == KernelKind::nll) throw std::invalid_argument("the kernel \"nll\" has no intercept");
  const solver::Ladder ladder(model);
  const double value = leading_singularity(ladder, {1});
  return {value, std::abs(value - leading_singularity(ladder, {0})) + 1e-8 * alpha_bar(model, 0)};
}

}  // namespace bfkl
