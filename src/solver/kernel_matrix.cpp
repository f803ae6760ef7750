#include "solver/kernel_matrix.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "solver/gauss_rule.hpp"

namespace bfkl::solver {
namespace {

/// Fills one row after another. With d^2q' = 2 pi q' s' dt', the integrand is 2 s q' times the emission.
class RowIntegrator {
 public:
  RowIntegrator(const Setup& setup, double Y, Grid grid, Problem& problem)
      : setup_(setup),
        problem_(problem),
        spare_(setup.is_constrained() && setup.spare(Y, 1) > 0 ? setup.spare(Y, 1) : HUGE_VAL),
        least_spare_(setup.few_rungs(Y) > 0 ? setup.spare(Y, setup.few_rungs(Y)) : spare_),
        pieces_(gauss_rule(grid.count(10, 12))) {
    for (const double t : problem.t) q_.push_back(std::sinh(t));
  }

  void integrate(std::size_t row, const Mesh& mesh) {
    row_ = row;
    t_ = problem_.t[row];
    s_ = std::cosh(t_);
    for (const Panel& panel : mesh.panels()) {
      const double low = panel.low - t_;
      const double high = panel.high - t_;
      if (std::max(low, -high) > 0.7 * panel.width() && resolves_detours(low, high, panel.order)) {
        add_far(panel);
        continue;
      }
      if (high > 0) add_near(panel, 1, std::max(low, 0.0), high);
      if (low < 0) add_near(panel, -1, std::max(-high, 0.0), -low);
    }
  }

 private:
  /// Whether a Gauss rule between two steps from the row will do. Detours beyond the spare rapidity only
  /// need to stay there.
  bool resolves_detours(double step, double other_step, std::size_t order) const {
    if (std::isinf(spare_)) return true;
    const auto at = [&](double away) {
      const double from = problem_.log_s[row_];
      const double to = log_s_at(t_ + away);
      return detour(std::abs(to - from), from, to, setup_.b.log_s);
    };
    const auto [least, most] = std::minmax({at(step), at(other_step)});
    const double allowed = spare_ * static_cast<double>(order) / 50 + 3 * std::max(0.0, least - 1.3 * spare_);
    return most - least < std::max(allowed, 1e-11);
  }

  /// Away from the peak the panel's own nodes will do.
  void add_far(const Panel& panel) {
    const GaussRule& rule = gauss_rule(panel.order);
    for (std::size_t i = 0; i < panel.order; ++i) {
      const std::size_t node = panel.first_node + i;
      const Harmonics means = setup_.kernel->emission(
          {q_[row_], q_[node], q_[node] - q_[row_], problem_.log_s[node] - problem_.log_s[row_]});
      const double measure = 2 * s_ * q_[node] * rule.weight(i) * panel.width();
      for (std::size_t m = 0; m < problem_.kernels.size(); ++m)
        problem_.kernels[m](row_, node) = measure * means[m];
    }
  }

  /// |t' - t| = sinh(u) / s flattens the peak. What is left varies only near u = 0 and near the largest u, so
  /// the pieces grow from both.
  void add_near(const Panel& panel, double direction, double nearest, double farthest) {
    on_nodes_ = delays_are_smooth(panel);
    sums_.fill({});
    const double u_min = std::asinh(nearest * s_);
    const double u_max = std::asinh(farthest * s_);
    for (double u = u_max; u > u_min;) {
      const double lower = std::max(u_min, u - std::min(0.7 + (u_max - u) / 2, 1.5 + u / 2));
      add_piece(panel, direction, lower, u);
      u = lower;
    }
    for (std::size_t i = 0; on_nodes_ && i < panel.order; ++i) {
      const std::size_t node = panel.first_node + i;
      if (setup_.is_constrained() && nearest == 0) {
        // What a rung uses up has a kink at the row, so each side is continued to the nodes of the other.
        const double used = direction * (problem_.log_s[node] - problem_.log_s[row_]);
        problem_.rungs.add({row_, node, 1, problem_.log_s[node], used, sums_[i]}, 0);
        continue;
      }
      for (std::size_t m = 0; m < problem_.kernels.size(); ++m)
        problem_.kernels[m](row_, node) += sums_[i][m];
    }
  }

  /// Whether the panel's polynomials can follow the constraint's factor as well as phi.
  bool delays_are_smooth(const Panel& panel) const {
    if (!setup_.is_constrained()) return true;
    const double width = log_s_at(panel.high) - log_s_at(panel.low);
    return width * (setup_.largest_omega() + 100 / least_spare_) < static_cast<double>(panel.order) / 8;
  }

  void add_piece(const Panel& panel, double direction, double lower, double upper) {
    const auto step_at = [&](double u) { return direction * std::sinh(u) / s_; };
    if (!resolves_detours(step_at(lower), step_at(upper), pieces_.order())) {
      add_piece(panel, direction, lower, (lower + upper) / 2);
      add_piece(panel, direction, (lower + upper) / 2, upper);
      return;
    }
    for (std::size_t i = 0; i < pieces_.order(); ++i) {
      const double step = step_at(std::lerp(lower, upper, pieces_.node(i)));
      add_sample(panel, step, (upper - lower) * pieces_.weight(i) * std::sqrt(step * step + 1 / (s_ * s_)));
    }
  }

  void add_sample(const Panel& panel, double step, double weight) {
    const Rung rung = rung_from(t_, step);
    Harmonics weights = setup_.kernel->emission(rung);
    for (double& value : weights) value *= 2 * s_ * rung.q_next * weight;
    const double position = (t_ - panel.low + step) / panel.width();
    if (!on_nodes_) {
      const double log_s = problem_.log_s[row_] + rung.log_s_ratio;
      problem_.rungs.add({row_, panel.first_node, panel.order, log_s, std::abs(rung.log_s_ratio), weights},
                         position);
      return;
    }
    gauss_rule(panel.order).basis(position, basis_);
    for (std::size_t i = 0; i < panel.order; ++i) {
      for (std::size_t m = 0; m < max_harmonics; ++m) sums_[i][m] += weights[m] * basis_[i];
    }
  }

  const Setup& setup_;
  Problem& problem_;
  double spare_;
  double least_spare_;  ///< of any class of ladders
  const GaussRule& pieces_;
  std::array<double, max_gauss_order> basis_{};
  bool on_nodes_ = true;  ///< whether the samples of this side of the panel go into `sums_`
  std::array<Harmonics, max_gauss_order> sums_{};
  std::vector<double> q_;
  std::size_t row_ = 0;
  double t_ = 0;
  double s_ = 1;
};

}  // namespace

Rung rung_from(double t, double step) {
  const double half = 2 * std::sinh(step / 2);
  const double middle = std::sinh(t + step / 2);
  const double q = std::sinh(t);
  const double q_next = std::sinh(t + step);
  // ln(s' / s) is log1p(|s' - s| / min(s, s')), but for its sign.
  const double lower = std::min(q, q_next);
  const double log_s_ratio = std::log1p(std::abs(half) * middle / std::sqrt(lower * lower + 1));
  return {q, q_next, half * std::sqrt(middle * middle + 1), std::copysign(log_s_ratio, step)};
}

void integrate_kernel(const Setup& setup, const Mesh& mesh, double Y, std::size_t rows, Grid grid,
                      Problem& problem) {
  RowIntegrator integrator(setup, Y, grid, problem);
  for (std::size_t row = 0; row < rows; ++row) integrator.integrate(row, mesh);
}

}  // namespace bfkl::solver
