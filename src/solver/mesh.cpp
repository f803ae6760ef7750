#include "solver/mesh.hpp"

#include <algorithm>
#include <cmath>

#include "solver/gauss_rule.hpp"

namespace bfkl::solver {
namespace {

constexpr double same_place = 1e-11;  // a narrower panel could not tell its nodes apart

double wanted_width(const MeshPlan& plan, double t) {
  constexpr double core_width = 2.5;
  constexpr double growth = 0.3;
  constexpr double grading = 1.1;  // neighbouring panels differ by a factor of up to exp(grading)
  double width = std::min(plan.max_width, core_width + growth * std::max(0.0, t - plan.core_end));
  if (t >= plan.steep_start && t < plan.steep_end) width = std::min(width, core_width / 2);
  for (const Feature& feature : plan.features) {
    width = std::min(width, grading * std::hypot(t - feature.t, std::max(feature.scale, 10 * same_place)));
  }
  return width;
}

/// One node less for each factor of e by which the panel is narrow.
std::size_t wanted_order(const MeshPlan& plan, double low, double high) {
  const double narrowness = plan.narrow * std::tanh(high) / (high - low);
  const auto spared = static_cast<std::size_t>(std::ceil(std::log(std::max(narrowness, 1.0))));
  return plan.order - std::min(spared, plan.order - plan.least_order);
}

}  // namespace

Mesh::Mesh(const MeshPlan& plan) {
  std::vector<double> cuts = plan.cuts;
  std::ranges::sort(cuts);
  for (const double cut : cuts) {
    const double start = panels_.empty() ? plan.t_min : panels_.back().high;
    if (cut > start + same_place && cut < plan.t_max - same_place) extend_to(cut, plan);
  }
  extend_to(plan.t_max, plan);
}

/// Each new panel holds the same share of the integral of dt / wanted_width.
void Mesh::extend_to(double end, const MeshPlan& plan) {
  constexpr std::size_t steps_per_panel = 16;
  std::vector<double> steps{panels_.empty() ? plan.t_min : panels_.back().high};
  while (steps.back() < end)
    steps.push_back(steps.back() + wanted_width(plan, steps.back()) / steps_per_panel);
  steps.back() = end;
  const std::size_t count = steps.size() - 1;
  const std::size_t added = (count + steps_per_panel - 1) / steps_per_panel;
  for (std::size_t panel = 0; panel < added; ++panel) {
    const double low = steps[panel * count / added];
    const double high = steps[(panel + 1) * count / added];
    panels_.push_back({low, high, wanted_order(plan, low, high), panels_.empty() ? 0 : nodes()});
  }
}

std::vector<double> Mesh::places() const {
  std::vector<double> t;
  for (const Panel& panel : panels_) {
    const GaussRule& rule = gauss_rule(panel.order);
    for (std::size_t i = 0; i < panel.order; ++i) t.push_back(std::lerp(panel.low, panel.high, rule.node(i)));
  }
  return t;
}

void Mesh::split(std::size_t panel, double t) {
  const Panel whole = panels_[panel];
  panels_.insert(panels_.begin() + static_cast<std::ptrdiff_t>(panel), whole);
  panels_[panel].high = panels_[panel + 1].low = t;
  for (std::size_t later = panel + 1; later < panels_.size(); ++later)
    panels_[later].first_node += whole.order;
}

}  // namespace bfkl::solver
