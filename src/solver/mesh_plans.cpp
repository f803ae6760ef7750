#include "solver/mesh_plans.hpp"

#include <algorithm>
#include <cmath>

#include "physics/coupling.hpp"
#include "solver/free_ends.hpp"

namespace bfkl::solver {
namespace {

constexpr double highest_t = 300;  // q^2 / mu^2 must fit in a double

/// Where the running coupling begins to fall.
double thawing_t(const Setup& setup) {
  const RunningCoupling& running = setup.model.running;
  return std::min(setup.to_t(running.lambda * std::sqrt(running.a - 1)), highest_t / 2);
}

/// At fixed coupling a least interval holds the ladder in a harmonic well of about this size.
double well_size(const Model& model) {
  if (!model.alpha_s || model.dy_min == 0) return HUGE_VAL;
  return 10 / std::pow(to_alpha_bar(*model.alpha_s) * model.dy_min, 0.25);
}

/// Where the Regge factor of a least interval has become negligible beside its value at `start`.
double regge_wall(const Setup& setup, double start, Grid grid) {
  const auto exponent = [&](double t) { return setup.kernel->decay(std::sinh(t)) * setup.model.dy_min; };
  double wall = start + 2;
  while (wall < highest_t && exponent(wall) < exponent(start) + grid.linear(25, 30)) wall += wall / 8;
  return wall;
}

/// The features of the kernel itself, at mu and at lambda.
MeshPlan plan_for_kernel(const Setup& setup, Grid grid) {
  const KernelShape shape = setup.kernel->shape();
  MeshPlan plan;
  plan.order = plan.least_order = grid.count(8, 10);
  plan.max_width = shape.widest_panel;
  plan.features.push_back({0, shape.finest_detail});
  if (setup.model.alpha_s) return plan;
  const double t = thawing_t(setup);
  plan.features.push_back(t > 1 ? Feature{t, 1.2} : Feature{0, std::max(t, 1e-3)});
  return plan;
}

/// The distance in t over which a ladder smears out a delta function or a step at `t`.
double smoothing(const Setup& setup, double Y, double t) {
  // The kernel's peak is mu wide. The Regge factor of a long least interval falls steeply with q.
  const double steepness = setup.model.dy_min * alpha_bar(setup.model, 0);
  const double width = std::min({1 / std::cosh(t), setup.kernel->shape().finest_detail, 1 / (1 + steepness)});
  if (!setup.is_constrained()) return width;
  // The constraint shortens the rungs. When it makes them very short, they are also too rare to count.
  const double shortest = t_at(log_s_at(t) + setup.spare(Y, 1) / 20) - t;
  return std::clamp(shortest, 1e-3 * width, width);
}

void add_fixed_ends(const Setup& setup, double Y, MeshPlan& plan) {
  const double a = setup.a.t;
  const double b = setup.b.t;
  plan.cuts = {a, b};
  // The first end interpolates the solution, which is singular at the last.
  plan.features.push_back({a, std::min(std::max(std::abs(a - b) / 4, smoothing(setup, Y, a)), 0.7)});
  plan.features.push_back({b, smoothing(setup, Y, b)});
  plan.core_end = std::max(a, b);
  if (setup.is_constrained()) plan.least_order = plan.order - 2;
  plan.narrow = 0.1;
}

void add_free_end(const Setup& setup, const End& end, double Y, Grid grid, MeshPlan& plan) {
  const EndShape& shape = *end.shape;
  plan.features.push_back({0, std::max(end.t, 1e-4)});  // the end's 1 / q^2
  plan.core_end = std::max({plan.core_end, end.t, shape.top(0.5)});
  plan.t_max = std::max(plan.t_max, shape.top(1e-3));
  plan.least_order = std::max(plan.order - 5, grid.count(3, 4));
  plan.narrow =
      std::min(plan.narrow, 0.3 * std::min(1.0, (shape.high() - shape.low()) / std::tanh(shape.high())));
  for (const double edge : {shape.low(), shape.high()}) {
    const double jump = std::abs(shape(edge)) * shape.importance(edge);
    if (edge < 1e-5) continue;
    plan.cuts.push_back(edge);
    // The result integrates over the jump, so detail that holds a small share of it does not count.
    const double finest = grid.geometric(4e-3, 1e-3) / jump;
    if (finest < 10) plan.features.push_back({edge, std::max(smoothing(setup, Y, edge), finest)});
  }
}

/// Under the constraint a ladder pays for the way out and back, so it cannot stray far from its ends.
void confine(const Setup& setup, double Y, MeshPlan& plan) {
  const double way = setup.crossing() + 1.5 * std::max(setup.spare(Y, 1), 0.0) + 2;
  plan.t_min = t_at((setup.a.log_s.low + setup.b.log_s.low - way) / 2);
  plan.t_max = std::min(plan.t_max, t_at((setup.a.log_s.high + setup.b.log_s.high + way) / 2));
}

}  // namespace

Mesh mesh_for_points(const Setup& setup, double Y, const SolverOptions& options, Grid grid) {
  const Model& model = setup.model;
  MeshPlan plan = plan_for_kernel(setup, grid);
  if (setup.is_constrained()) plan.order = plan.least_order = plan.order - 2;
  if (setup.has_free_ends()) {
    plan.narrow = 1;
    for (const End* const end : {&setup.a, &setup.b}) add_free_end(setup, *end, Y, grid, plan);
  } else {
    add_fixed_ends(setup, Y, plan);
  }
  // The Regge factor is a narrow Gaussian at q = 0, and is all that is left of a ladder with few rungs.
  plan.features.push_back({0, 3 / std::sqrt(alpha_bar(model, 0) * Y)});
  if (options.azimuthal) {
    // A moment falls as q^(m + 1) on the way between the ends, and in a long ladder on the way down to mu.
    plan.steep_start = alpha_bar(model, 0) * Y > 2 ? 0 : std::min(setup.a.t, setup.b.t);
    plan.steep_end = std::max(setup.a.t, setup.b.t);
  }
  if (options.bins > 0 && model.dy_min == 0 && !setup.is_constrained()) {
    plan.cuts.push_back(setup.to_t(hard_momentum));
    plan.features.push_back({0, 0.1});  // ln q^2
  }
  const KernelShape shape = setup.kernel->shape();
  const double spread =
      std::sqrt(shape.diffusion * alpha_bar(model, std::pow(std::sinh(plan.core_end), 2)) * Y);
  const double reach = (shape.reach + std::min(3.5 * spread, well_size(model))) * grid.linear(0.85, 1);
  const double top = std::max(plan.t_max, plan.core_end);
  plan.t_max = std::min(std::max(top + reach / 2, plan.core_end + reach), highest_t);
  if (setup.is_constrained()) confine(setup, Y, plan);
  if (model.dy_min > 0) plan.t_max = std::min(plan.t_max, regge_wall(setup, top, grid));
  Mesh mesh(plan);
  if (setup.has_free_ends()) {
    follow_free_ends(
        setup, grid, [&](double t) { return smoothing(setup, Y, t); }, mesh);
  }
  return mesh;
}

Mesh mesh_for_spectrum(const Setup& setup, Grid grid) {
  const Model& model = setup.model;
  MeshPlan plan = plan_for_kernel(setup, grid);
  if (!model.alpha_s) plan.core_end = thawing_t(setup);
  // At fixed coupling a state may be bound so loosely that it reaches as far as any mesh.
  const double reach = model.alpha_s ? 20 + well_size(model) : 30 + plan.core_end;
  plan.t_max =
      plan.core_end + std::min(reach, highest_t - plan.core_end) * std::min(grid.linear(0.65, 1), 1.0);
  return Mesh(plan);
}

}  // namespace bfkl::solver
