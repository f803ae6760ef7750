#include "solver/free_ends.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>

#include "solver/gauss_rule.hpp"

namespace bfkl::solver {
namespace {

using NodeValues = std::array<double, max_gauss_order>;

NodeValues basis_at(const Panel& panel, double t) {
  NodeValues basis{};
  gauss_rule(panel.order).basis((t - panel.low) / panel.width(), basis);
  return basis;
}

/// The polynomial on a panel that has the same moments as a function.
class Projection {
 public:
  template <class Function>
  Projection(const Panel& panel, const std::vector<QuadraturePoint>& points, Function function)
      : panel_(panel) {
    for (const auto& [t, weight] : points) {
      const NodeValues basis = basis_at(panel, t);
      const double amount = weight * function(t);
      for (std::size_t i = 0; i < panel.order; ++i) moments_[i] += amount * basis[i];
    }
  }

  /// The integral of the function times the Lagrange polynomial of a node.
  double moment(std::size_t node) const { return moments_[node]; }

  double at_node(std::size_t node) const {
    return moments_[node] / (gauss_rule(panel_.order).weight(node) * panel_.width());
  }

  double at(double t) const {
    const NodeValues basis = basis_at(panel_, t);
    double sum = 0;
    for (std::size_t i = 0; i < panel_.order; ++i) sum += at_node(i) * basis[i];
    return sum;
  }

 private:
  Panel panel_;
  NodeValues moments_{};
};

struct Misfit {
  double share = 0;  ///< of the result
  double cut = 0;    ///< where to split the panel
};

/// The solution is singular at a kink, so a kink on a panel's edge or just beyond it counts too.
Misfit misfit(const EndShape& shape, const Panel& panel) {
  const double margin = std::min(panel.width(), panel.low) / 5;
  if (panel.high + margin < shape.low() || panel.low - margin > shape.high()) return {};
  const Panel wider{std::max(panel.low - margin, shape.low() / 2), panel.high + margin, panel.order};
  const std::vector<QuadraturePoint> points = quadrature(wider.low, wider.high, shape.breaks());
  const Projection polynomial(wider, points, std::cref(shape));
  double share = 0;
  double moment = 0;
  for (const auto& [t, weight] : points) {
    const double missed = weight * std::abs(shape(t) - polynomial.at(t)) * shape.importance(t);
    share += missed;
    moment += missed * t;
  }
  if (share == 0) return {};
  // Towards the misfit's centre, and at a break if one is near.
  const double quarter = panel.width() / 4;
  const double centre = std::clamp(moment / share, panel.low + quarter, panel.high - quarter);
  const double nearest = std::ranges::min(shape.breaks(), {}, [&](double t) { return std::abs(t - centre); });
  return {share, std::abs(nearest - centre) < 0.8 * quarter ? nearest : centre};
}

/// The kernel's eigenvalues on the longest wave that a panel cannot follow. They are about proportional to
/// K_0(wavenumber / s). At the wavenumber 1 they are at most the decay, and at 1/4 the row's norm.
Harmonics rates_of_rungs(const Panel& panel, double decay, double row_norm) {
  const auto bessel = [&](double wavenumber) {
    const double z = wavenumber / std::cosh(panel.high);
    return std::exp(-z) * std::log1p(2 / std::sqrt(z) + 1 / z);
  };
  Harmonics rates{};
  for (std::size_t m = 0; m < max_harmonics; ++m) {
    const double wavenumber =
        std::hypot(static_cast<double>(m), static_cast<double>(panel.order) / panel.width());
    rates[m] = bessel(wavenumber) * std::min(std::abs(decay) / bessel(1), row_norm / bessel(0.25));
  }
  return rates;
}

}  // namespace

void follow_free_ends(const Setup& setup, Grid grid, const std::function<double(double)>& smoothing,
                      Mesh& mesh) {
  const auto worse_misfit = [&](const Panel& panel) {
    if (panel.width() < grid.geometric(1, 0.5) * smoothing(panel.high) * std::tanh(panel.high))
      return Misfit{};
    return std::ranges::max(misfit(*setup.a.shape, panel), misfit(*setup.b.shape, panel), {}, &Misfit::share);
  };
  std::vector<Misfit> misfits;
  std::ranges::transform(mesh.panels(), std::back_inserter(misfits), worse_misfit);
  for (std::size_t splits = grid.count(24, 36); splits > 0; --splits) {
    const auto worst = std::ranges::max_element(misfits, {}, &Misfit::share);
    if (worst->share < grid.geometric(8e-4, 2e-4)) return;
    const auto panel = static_cast<std::size_t>(worst - misfits.begin());
    mesh.split(panel, worst->cut);
    *worst = worse_misfit(mesh.panels()[panel + 1]);
    misfits.insert(worst, worse_misfit(mesh.panels()[panel]));
  }
}

void project_free_ends(const Setup& setup, const Mesh& mesh, Problem& problem) {
  const EndShape& a = *setup.a.shape;
  const EndShape& b = *setup.b.shape;
  std::vector<double> breaks;
  std::ranges::merge(a.breaks(), b.breaks(), std::back_inserter(breaks));
  const auto within = [](const EndShape& shape) {
    return [&shape](double t) { return t > shape.low() && t < shape.high() ? shape(t) : 0; };
  };
  const auto shape_a = within(a);
  const auto shape_b = within(b);
  const Vector row_norms = problem.row_norms(0);
  for (const Panel& panel : mesh.panels()) {
    const std::vector<QuadraturePoint> points =
        quadrature(std::max(panel.low, breaks.front()), panel.high, breaks);
    const Projection first(panel, points, shape_a);
    const Projection last(panel, points, shape_b);
    const Projection both(panel, points, [&](double t) { return shape_a(t) * shape_b(t) / std::tanh(t); });
    for (std::size_t i = 0; i < panel.order; ++i) {
      const std::size_t node = panel.first_node + i;
      problem.first[node] = first.moment(i);
      problem.last[node] = last.at_node(i) / std::tanh(problem.t[node]);
      problem.no_rung[node] = both.moment(i);
    }
    double missed_a = 0;
    double missed_b = 0;
    for (const auto& [t, weight] : points) {
      const double value = shape_a(t);
      missed_a += weight * std::pow(value - first.at(t), 2);
      missed_b += weight * std::pow(shape_b(t) - last.at(t), 2);
      if (value == 0 || !setup.is_constrained()) continue;
      problem.start.add({0, panel.first_node, panel.order, log_s_at(t), 0, {weight * value}},
                        (t - panel.low) / panel.width());
    }
    const double decay = problem.decay[panel.first_node];
    problem.details.push_back({std::sqrt(missed_a) * std::sqrt(missed_b) / std::tanh(panel.high), decay,
                               rates_of_rungs(panel, decay, row_norms[panel.first_node])});
  }
}

}  // namespace bfkl::solver
