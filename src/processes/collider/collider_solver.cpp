#include "processes/collider/collider_solver.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <stdexcept>
#include <utility>

#include "physics/coupling.hpp"
#include "physics/ends.hpp"
#include "solver/evolution.hpp"
#include "solver/gauss_rule.hpp"
#include "solver/grid_pair.hpp"
#include "solver/mesh_plans.hpp"

namespace bfkl {
namespace solver {
namespace {

/// Writes a smooth function of both ends as a short sum of products, by Gauss elimination with the largest
/// pivot. `sizes` says how much each state counts.
std::vector<EndFactors> separate(Matrix rest, const Vector& sizes, Grid grid) {
  std::vector<EndFactors> factors;
  double enough = 0;
  while (factors.size() < grid.count(14, 20)) {
    std::size_t row = 0;
    std::size_t column = 0;
    double largest = 0;
    for (std::size_t i = 0; i < rest.size; ++i) {
      for (std::size_t j = 0; j < rest.size; ++j) {
        const double size = std::abs(rest(i, j)) * sizes[i] * sizes[j];
        if (size > largest) largest = size, row = i, column = j;
      }
    }
    if (largest <= enough) break;
    if (factors.empty()) enough = grid.geometric(3e-5, 5e-6) * largest;
    EndFactors& factor = factors.emplace_back(EndFactors{Vector(rest.size), Vector(rest.size)});
    for (std::size_t i = 0; i < rest.size; ++i) {
      factor.first[i] = rest(i, column);
      factor.last[i] = rest(row, i) / rest(row, column);
    }
    for (std::size_t i = 0; i < rest.size; ++i) {
      for (std::size_t j = 0; j < rest.size; ++j) rest(i, j) -= factor.first[i] * factor.last[j];
    }
  }
  return factors;
}

/// The integral over y_a of F(x_a) F(x_b), for jets whose momenta in GeV have these logarithms.
double luminosity(const Collider& collider, double xi_f, double Y, double log_a, double log_b, Grid grid) {
  const double log_sqrt_s = std::log(collider.sqrt_s);
  const double low = std::max(-collider.y_max, log_a - log_sqrt_s);
  const double high = std::min(collider.y_max, log_sqrt_s - log_b) - Y;
  if (high <= low) return 0;
  const double log_scale = std::log(xi_f) + (log_a + log_b) / 2;
  const GaussRule& rule = gauss_rule(grid.count(12, 16));
  double sum = 0;
  for (std::size_t i = 0; i < rule.order(); ++i) {
    const double y_a = std::lerp(low, high, rule.node(i));
    sum += rule.weight(i) * collider.tables->F(log_a - y_a - log_sqrt_s, log_scale) *
           collider.tables->F(log_b + y_a + Y - log_sqrt_s, log_scale);
  }
  return sum * (high - low);
}

/// Adds `weight` times the sums at one Y, in pb, to those of each xi_f.
void add_rapidity(Model model, const Collider& collider, double Y, double weight,
                  const SolverOptions& options, Grid grid, std::map<double, GridPoint>& sums) {
  // No jet beyond this has both x below 1, so the mesh may follow what is left near the edge of phase space.
  DijetCuts& cuts = model.dijet.value();
  cuts.k_max =
      std::min({cuts.k_max.value_or(HUGE_VAL), collider.sqrt_s * std::exp(collider.y_max - Y),
                collider.sqrt_s * collider.sqrt_s * std::exp(-Y) / std::min(cuts.k_min, cuts.k_min_b)});
  if (*cuts.k_max <= std::max(cuts.k_min, cuts.k_min_b)) return;
  const Setup setup(model);
  Problem problem = discretise(setup, mesh_for_points(setup, Y, options, grid), Y,
                               options.azimuthal ? max_harmonics : 1, grid);
  const Vector q = std::sinh(Vector(problem.t.data(), problem.size()));
  const Vector log_q = std::log(q * model.mu);
  const Vector sizes = 1.0 / q;
  Vector vertices(problem.size());  // N_c alpha
  for (std::size_t i = 0; i < problem.size(); ++i)
    vertices[i] = std::numbers::pi * alpha_bar(model, q[i] * q[i]);
  const double constant = weight * picobarn_per_inverse_gev2 / 2 * setup.scale * ends_of(model).divisor;
  for (auto& [xi_f, sum] : sums) {
    Matrix both_ends(problem.size());
    for (std::size_t i = 0; i < problem.size(); ++i) {
      for (std::size_t j = 0; j < problem.size(); ++j) {
        if (problem.first[i] == 0 || problem.last[j] == 0) continue;
        both_ends(i, j) =
            constant * vertices[i] * vertices[j] * luminosity(collider, xi_f, Y, log_q[i], log_q[j], grid);
      }
    }
    problem.factors = separate(std::move(both_ends), sizes, grid);
    sum.add(evolve(setup, problem, std::span(&Y, 1), 0, grid).front());
  }
}

/// The sums for each xi_f, as means over the bin.
std::map<double, GridPoint> solve_bin(const Model& model, const Collider& collider, double Y,
                                      const SolverOptions& options, Grid grid) {
  std::map<double, GridPoint> sums;
  for (const ScaleFactors& scales : scale_choices(collider)) sums[scales.xi_f] = {};
  const auto [low, high] = collider.rapidities(Y);
  if (low == high) add_rapidity(model, collider, Y, 1, options, grid, sums);
  const DijetCuts& cuts = model.dijet.value();
  const double end = std::min(
      {high, 2 * collider.y_max, std::log(collider.sqrt_s * collider.sqrt_s / (cuts.k_min * cuts.k_min_b)),
       collider.y_max + std::log(collider.sqrt_s / std::max(cuts.k_min, cuts.k_min_b))});
  const GaussRule& rule = gauss_rule(grid.count(4, 5));
  for (double from = low; from < end;) {
    // Pieces end at the kinks where the first few rungs begin to fit.
    double to = std::min(end, from + 1);
    for (const int intervals : {1, 2, 3, 4}) {
      if (intervals * model.dy_min > from) to = std::min(to, intervals * model.dy_min);
    }
    for (std::size_t i = 0; i < rule.order(); ++i) {
      add_rapidity(model, collider, std::lerp(from, to, rule.node(i)),
                   rule.weight(i) * (to - from) / (high - low), options, grid, sums);
    }
    from = to;
  }
  return sums;
}

}  // namespace
}  // namespace solver

std::vector<SolvedPoint> solve_collider(const Model& model, const Collider& collider, double Y,
                                        const SolverOptions& options) {
  if (collider.energy != EnergyRule::jets || collider.alpha_from_pdf) {
    throw std::invalid_argument(
        "the solver takes a collider only with the energy rule \"jets\", and without "
        "the set's own alpha_s");
  }
  const std::vector<ScaleFactors> choices = scale_choices(collider);
  if (is_forbidden(model, collider, Y)) {
    SolvedPoint nothing;
    nothing.Y = Y;
    nothing.total = Estimate{0, 0};
    return std::vector(choices.size(), nothing);
  }
  const SolverOptions without_profiles{.azimuthal = options.azimuthal};
  const auto coarse = solver::solve_bin(model, collider, Y, without_profiles, {options.refinement});
  const auto fine = solver::solve_bin(model, collider, Y, without_profiles, {options.refinement + 1});
  std::vector<SolvedPoint> points;
  for (const ScaleFactors& scales : choices) {
    SolvedPoint& point = points.emplace_back(
        solver::compare_grids(Y, fine.at(scales.xi_f), coarse.at(scales.xi_f), 1, 0, options.azimuthal));
    point.slope.reset();
    if (point.total)
      point.total->error += 2 * collider.tables->relative_error() * std::abs(point.total->value);
  }
  return points;
}

}  // namespace bfkl
