#include "solver/mesh.hpp"

#include <algorithm>
#include <cmath>

namespace bfkl::solver {
namespace {

double wanted_width(const MeshPlan& plan, double t) {
  constexpr double core_width = 2.5;
  constexpr double growth = 0.3;
  constexpr double grading = 1.1;  // neighbouring panels differ by a factor of up to exp(grading)
  double width = std::min(plan.max_width, core_width + growth * std::max(0.0, t - plan.core_end));
  for (const Feature& feature : plan.features) {
    width = std::min(width, grading * std::hypot(t - feature.t, feature.scale));
  }
  return width;
}

/// Adds panels up to `end`, each holding the same share of the integral of dt / wanted_width.
void extend_to(double end, const MeshPlan& plan, std::vector<double>& edges) {
  constexpr double steps_per_panel = 16;
  std::vector<double> steps{edges.back()};
  while (steps.back() < end) {
    steps.push_back(steps.back() + wanted_width(plan, steps.back()) / steps_per_panel);
  }
  const std::size_t count = steps.size() - 1;
  const auto panels = static_cast<std::size_t>(std::ceil(static_cast<double>(count) / steps_per_panel));
  for (std::size_t panel = 1; panel < panels; ++panel) edges.push_back(steps[panel * count / panels]);
  edges.push_back(end);
}

}  // namespace

Mesh make_mesh(const MeshPlan& plan) {
  constexpr double same_place = 1e-11;  // a narrower panel could not tell its nodes apart
  std::vector<double> cuts = plan.cuts;
  std::sort(cuts.begin(), cuts.end());
  Mesh mesh{{plan.t_min}, plan.order};
  for (const double cut : cuts) {
    if (cut > mesh.edges.back() + same_place && cut < plan.t_max - same_place) {
      extend_to(cut, plan, mesh.edges);
    }
  }
  extend_to(plan.t_max, plan, mesh.edges);
  return mesh;
}

}  // namespace bfkl::solver
