#include "solver/kernel.hpp"

#include <algorithm>
#include <cmath>

#include "solver/gauss_rule.hpp"

namespace bfkl::solver {
namespace {

/// Fills one row after another. With d^2q' = 2 pi q' s' dt', the integrand is 2 s q' times the azimuthal
/// mean.
class RowIntegrator {
 public:
  RowIntegrator(const Mesh& mesh, const std::vector<double>& t, std::vector<SplitKernel>& kernels)
      : mesh_(mesh),
        t_(t),
        kernels_(kernels),
        nodes_(mesh.order),
        pieces_(mesh.order + 2),
        basis_(mesh.order) {
    for (const double place : t) q_.push_back(std::sinh(place));
  }

  void integrate(std::size_t row) {
    row_ = row;
    s_ = std::cosh(t_[row]);
    for (std::size_t panel = 0; panel < mesh_.panels(); ++panel) {
      const double low = mesh_.edges[panel] - t_[row];
      const double high = mesh_.edges[panel + 1] - t_[row];
      if (std::max(low, -high) > 0.7 * (high - low)) {
        add_far(panel, low > 0);
        continue;
      }
      if (high > 0) add_near(panel, 1, std::max(low, 0.0), high);
      if (low < 0) add_near(panel, -1, std::max(-high, 0.0), -low);
    }
  }

 private:
  double width(std::size_t panel) const { return mesh_.edges[panel + 1] - mesh_.edges[panel]; }

  double* entries(std::size_t m, bool upward, std::size_t panel) {
    return &(upward ? kernels_[m].up : kernels_[m].down)(row_, panel * mesh_.order);
  }

  /// Away from the peak the panel's own nodes will do.
  void add_far(std::size_t panel, bool upward) {
    for (std::size_t i = 0; i < mesh_.order; ++i) {
      const double q_next = q_[panel * mesh_.order + i];
      const auto means = azimuthal_means(q_[row_], q_next, q_[row_] - q_next);
      const double measure = 2 * s_ * q_next * nodes_.weight(i) * width(panel);
      for (std::size_t m = 0; m < kernels_.size(); ++m) entries(m, upward, panel)[i] = measure * means[m];
    }
  }

  /// |t' - t| = sinh(u) / s flattens the peak. What is left varies only near the largest u, so the pieces
  /// grow from there.
  void add_near(std::size_t panel, double direction, double nearest, double farthest) {
    const double u_min = std::asinh(nearest * s_);
    double u_max = std::asinh(farthest * s_);
    double longest = 0.7;
    while (u_max > u_min) {
      const double length = std::min(longest, u_max - u_min);
      for (std::size_t i = 0; i < pieces_.order(); ++i) {
        const double distance = std::sinh(u_max - length * pieces_.node(i)) / s_;
        const double jacobian = std::sqrt(distance * distance + 1 / (s_ * s_));
        add_sample(panel, direction * distance, length * pieces_.weight(i) * jacobian);
      }
      u_max -= longest;
      longest *= 1.5;
    }
  }

  void add_sample(std::size_t panel, double step, double weight) {
    const double t = t_[row_];
    const double q_next = std::sinh(t + step);
    const auto means = azimuthal_means(q_[row_], q_next, 2 * std::cosh(t + step / 2) * std::sinh(step / 2));
    nodes_.basis((t - mesh_.edges[panel] + step) / width(panel), basis_);
    for (std::size_t m = 0; m < kernels_.size(); ++m) {
      const double value = 2 * s_ * q_next * weight * means[m];
      double* const target = entries(m, step > 0, panel);
      for (std::size_t i = 0; i < mesh_.order; ++i) target[i] += value * basis_[i];
    }
  }

  const Mesh& mesh_;
  const std::vector<double>& t_;
  std::vector<SplitKernel>& kernels_;
  GaussRule nodes_;
  GaussRule pieces_;
  std::vector<double> basis_;
  std::vector<double> q_;
  std::size_t row_ = 0;
  double s_ = 1;
};

}  // namespace

std::array<double, max_harmonics> azimuthal_means(double q, double q_next, double gap) {
  const double root = std::sqrt(gap * gap + 1) * std::sqrt((q + q_next) * (q + q_next) + 1);
  const double rho = 2 * q * q_next / (q * q + q_next * q_next + 1 + root);
  const double mean = 1 / root;
  return {mean, mean * rho, mean * rho * rho, mean * rho * rho * rho};
}

std::vector<SplitKernel> integrate_kernel(const Mesh& mesh, const std::vector<double>& t,
                                          std::size_t harmonics) {
  std::vector<SplitKernel> kernels(harmonics, {Matrix(t.size()), Matrix(t.size())});
  RowIntegrator integrator(mesh, t, kernels);
  for (std::size_t row = 0; row < t.size(); ++row) integrator.integrate(row);
  return kernels;
}

}  // namespace bfkl::solver
