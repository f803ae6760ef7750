#include "physics/trajectory.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"

namespace bfkl {
namespace {

constexpr double knot_spacing = 0.2;  // in ln x
constexpr std::size_t stencil = 8;
constexpr double first_knot = min_log_x - stencil * knot_spacing;

bool needs_quadrature(const Model& model) {
  return !model.alpha_s && model.running.scheme == Scheme::paper;
}

/// -2 epsilon = (x + 1)/2 * integral of dz/z alpha_bar(k) / (k + 1), where k = (z - 1)(1 + x/z).
/// The integrand is analytic in ln(z - 1), so the trapezoid rule converges exponentially.
double integrate_decay(const Model& model, double x) {
  constexpr double step = 0.5;
  const double reach = portable::log1p(x) + 27;
  const double growth = portable::exp(step);
  const auto nodes = static_cast<int>(2 * reach / step);
  double z_less_one = portable::exp(-reach);
  double sum = 0;
  for (int node = 0; node <= nodes; ++node, z_less_one *= growth) {
    const double z = 1 + z_less_one;
    const double k = z_less_one * (1 + x / z);
    sum += z_less_one / z * alpha_bar(model, k) * ((x + 1) / (k + 1));
  }
  return sum * step / 2;
}

}  // namespace

double trajectory_logarithm(double x) {
  if (x < 1e-20) return 0.5;
  const double q = std::sqrt(x);
  return (x + 1) / (q * std::sqrt(x + 4)) * 2 * portable::asinh(q / 2);
}

double regge_decay(const Model& model, double x) {
  return needs_quadrature(model) ? integrate_decay(model, x) : alpha_bar(model, x) * trajectory_logarithm(x);
}

Trajectory::Trajectory(const Model& model) : model_(model) {
  if (!needs_quadrature(model)) return;
  knots_.resize(static_cast<std::size_t>((max_log_x - first_knot) / knot_spacing) + stencil);
  for (std::size_t i = 0; i < knots_.size(); ++i) {
    knots_[i] = integrate_decay(model, portable::exp(first_knot + static_cast<double>(i) * knot_spacing));
  }
}

double Trajectory::decay(double log_x) const {
  if (knots_.empty()) return regge_decay(model_, portable::exp(log_x));

  // Newton's form of the polynomial through the nearest knots.
  const double position = (std::clamp(log_x, min_log_x, max_log_x) - first_knot) / knot_spacing;
  const std::size_t first = static_cast<std::size_t>(position) - (stencil / 2 - 1);
  std::array<double, stencil> differences{};
  std::copy_n(&knots_[first], stencil, differences.begin());
  double value = 0;
  double binomial = 1;
  for (std::size_t order = 0; order < stencil; ++order) {
    value += binomial * differences[0];
    binomial *= (position - static_cast<double>(first + order)) / static_cast<double>(order + 1);
    for (std::size_t i = 0; i + order + 1 < stencil; ++i)
      differences[i] = differences[i + 1] - differences[i];
  }
  return value;
}

}  // namespace bfkl
