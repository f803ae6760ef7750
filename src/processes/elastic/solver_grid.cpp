#include "processes/elastic/solver_grid.hpp"

#include <algorithm>
#include <numbers>

#include "solver/gauss_rule.hpp"

namespace bfkl::elastic {
namespace {

constexpr double widest_panel = 5;
constexpr double widest_inner_panel = 0.3;  // below the peak, high harmonics rise as r^m

/// The Fourier series on a circle converges as exp(-m distance), by the poles of 1 / D(q).
double pole_distance(const GridPlan& plan, double r) {
  const double offset = r - plan.Q / 2;
  return 2 * std::asinh(std::sqrt((offset * offset + plan.peak_width * plan.peak_width) / (2 * r * plan.Q)));
}

std::size_t harmonics_between(const GridPlan& plan, double low_r, double high_r) {
  if (plan.Q == 0) return 2;
  const double nearest = std::clamp(std::hypot(plan.Q / 2, plan.peak_width), low_r, high_r);
  const double wanted = plan.digits / pole_distance(plan, nearest);
  // Few different numbers, so that circles share their cosines.
  const double rounded = std::exp2(std::ceil(3 * std::log2(wanted)) / 3);
  return 2 * static_cast<std::size_t>(rounded / 2) + 2;
}

}  // namespace

PolarGrid::PolarGrid(const GridPlan& plan) : scale_(std::max(plan.Q / 2, 1.0)), order_(plan.order) {
  // A panel is about as wide as its distance from the singularities, which lie off the real axis.
  const double peak = std::asinh(plan.Q / 2 / scale_);
  const double peak_width = plan.peak_width / std::hypot(scale_, plan.Q / 2);
  const double hardest = std::max(peak, std::asinh(plan.heaviest / 2 / scale_));
  const auto allowed_width = [&](double t) {
    double distance = std::min(std::hypot(t - peak, peak_width), std::hypot(std::max(t - hardest, 0.0), 1.0));
    if (plan.lightest > 0) distance = std::min(distance, std::hypot(t, plan.lightest / 2 / scale_));
    return std::min(distance, t < peak ? widest_inner_panel : widest_panel);
  };
  std::vector<double> edges{peak};
  while (edges.back() > 0) {
    double width = allowed_width(edges.back());
    while (width > 1.5 * allowed_width(std::max(edges.back() - width, 0.0))) width *= 0.8;
    edges.push_back(edges.back() < 1.2 * width ? 0 : edges.back() - width);
  }
  std::ranges::reverse(edges);
  while (edges.back() < hardest + plan.reach) edges.push_back(edges.back() + allowed_width(edges.back()));

  const solver::GaussRule& rule = solver::gauss_rule(order_);
  for (std::size_t i = 0; i + 1 < edges.size(); ++i) {
    const double low = edges[i], high = edges[i + 1];
    panels_.push_back(
        {low, high, harmonics_between(plan, scale_ * std::sinh(low), scale_ * std::sinh(high))});
    for (std::size_t node = 0; node < order_; ++node) {
      const double t = std::lerp(low, high, rule.node(node));
      const double r = scale_ * std::sinh(t);
      const double area = 2 * std::numbers::pi * r * scale_ * std::cosh(t) * (high - low) * rule.weight(node);
      circles_.push_back({t, r, area, panels_.back().harmonics, circles_.empty() ? 0 : points()});
    }
  }
}

double angle_of(const Circle& circle, std::size_t point) {
  return std::numbers::pi * (static_cast<double>(point) + 0.5) / static_cast<double>(circle.harmonics);
}

}  // namespace bfkl::elastic
