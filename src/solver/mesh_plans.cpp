#include "solver/mesh_plans.hpp"

#include <algorithm>
#include <cmath>

#include "physics/coupling.hpp"

namespace bfkl::solver {
namespace {

constexpr double highest_t = 300;  // q^2 / mu^2 must fit in a double

/// Where the running coupling begins to fall.
double thawing_t(const Model& model) {
  return std::min(to_t(model, model.running.lambda * std::sqrt(model.running.a - 1)), highest_t / 2);
}

/// The features of the kernel itself, at mu and at lambda.
MeshPlan plan_for_kernel(const Model& model, Grid grid) {
  MeshPlan plan;
  plan.order = grid == Grid::fine ? 10 : 8;
  plan.features.push_back({0, 1});
  // The constraint's exp(-omega u) is interpolated with the solution, and must not vary much within a panel.
  if (model.constraint == Constraint::collinear) plan.max_width = std::min(5.0, 1.2 / largest_omega(model));
  if (model.alpha_s) return plan;
  const double t = thawing_t(model);
  plan.features.push_back(t > 1 ? Feature{t, 1.2} : Feature{0, std::max(t, 1e-3)});
  return plan;
}

void add_end(double t, double scale, MeshPlan& plan) {
  plan.cuts.push_back(t);
  plan.features.push_back({t, scale});
  plan.core_end = std::max(plan.core_end, t);
}

/// The kernel's peak is mu wide, and so is what it makes of a delta function or a step.
double peak_width(double t) {
  return 1 / std::cosh(t);
}

void add_thresholds(const Model& model, const DijetCuts& cuts, Grid grid, MeshPlan& plan) {
  const double t_a = to_t(model, cuts.k_min);
  const double t_b = to_t(model, cuts.k_min_b);
  const double window = cuts.k_max ? to_t(model, *cuts.k_max) - std::max(t_a, t_b) : 1;
  // The cross section integrates over each step, so detail far below the window's width does not count.
  const double finest = (grid == Grid::fine ? 5e-4 : 2e-3) * std::min(window, 1.0);
  plan.features.push_back({0, std::min(t_a, t_b)});  // the jets' 1 / q^2
  add_end(t_a, std::max(peak_width(t_a), finest), plan);
  add_end(t_b, std::max(peak_width(t_b), finest), plan);
  if (!cuts.k_max) return;
  const double t_top = to_t(model, *cuts.k_max);
  add_end(t_top, std::max(peak_width(t_top), finest), plan);
}

}  // namespace

double largest_omega(const Model& model) {
  const double unconstrained = 3 * alpha_bar(model, 0);
  return model.constraint == Constraint::collinear ? unconstrained / (1 + unconstrained) : unconstrained;
}

double to_t(const Model& model, double q) {
  return std::asinh(q / model.mu);
}

MeshPlan plan_for_points(const Model& model, double Y, Grid grid) {
  MeshPlan plan = plan_for_kernel(model, grid);
  if (model.dijet) {
    add_thresholds(model, *model.dijet, grid, plan);
  } else {
    const double t_b = to_t(model, model.q_b);
    add_end(t_b, peak_width(t_b), plan);
    add_end(to_t(model, model.q_a), 1, plan);
  }
  // t diffuses with the variance 7 zeta(3) alpha_bar Y. A single step there and back costs exp(-2 distance).
  const double x = std::pow(std::sinh(plan.core_end), 2);
  const double spread = std::sqrt(8.4 * alpha_bar(model, x) * Y);
  const double reach = (13 + 3.5 * spread) * (grid == Grid::fine ? 1 : 0.85);
  plan.t_max = std::min(plan.core_end + reach, highest_t);
  return plan;
}

void add_profile_cuts(const Model& model, MeshPlan& plan) {
  plan.cuts.push_back(to_t(model, hard_momentum));
  plan.features.push_back({0, 0.1});  // ln q^2
}

MeshPlan plan_for_spectrum(const Model& model, Grid grid) {
  MeshPlan plan = plan_for_kernel(model, grid);
  double reach = std::min(60.0, 19 * plan.max_width);
  if (!model.alpha_s) {
    plan.core_end = thawing_t(model);
    reach = 30 + plan.core_end;
  } else if (model.dy_min > 0) {
    // A least interval holds the eigenfunction in a harmonic well.
    reach = 20 + 10 / std::pow(to_alpha_bar(*model.alpha_s) * model.dy_min, 0.25);
  }
  plan.t_max = plan.core_end + std::min(reach, highest_t - plan.core_end) * (grid == Grid::fine ? 1 : 0.7);
  return plan;
}

}  // namespace bfkl::solver
