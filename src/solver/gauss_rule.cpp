#include "solver/gauss_rule.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace bfkl::solver {
namespace {

/// The Legendre polynomial and its derivative.
std::pair<double, double> legendre(double degree, double x) {
  double lower = 0;
  double value = 1;
  for (int n = 0; n < degree; ++n) {
    lower = std::exchange(value, ((2 * n + 1) * x * value - n * lower) / (n + 1));
  }
  return {value, degree * (lower - x * value) / (1 - x * x)};
}

}  // namespace

GaussRule::GaussRule(std::size_t order) : basis_scales_(order, 1.0) {
  const auto degree = static_cast<double>(order);
  for (std::size_t i = 0; i < order; ++i) {
    double x = -std::cos(std::numbers::pi * (static_cast<double>(i) + 0.75) / (degree + 0.5));
    for (int newton_step = 0; newton_step < 6; ++newton_step) {
      const auto [value, derivative] = legendre(degree, x);
      x -= value / derivative;
    }
    const double derivative = legendre(degree, x).second;
    nodes_.push_back((1 + x) / 2);
    weights_.push_back(1 / ((1 - x * x) * derivative * derivative));
  }
  for (std::size_t i = 0; i < order; ++i) {
    for (std::size_t j = 0; j < order; ++j) {
      if (j != i) basis_scales_[i] /= nodes_[i] - nodes_[j];
    }
  }
}

void GaussRule::basis(double position, std::span<double> values) const {
  double factors_below = 1;
  for (std::size_t i = 0; i < order(); ++i) {
    values[i] = basis_scales_[i] * factors_below;
    factors_below *= position - nodes_[i];
  }
  double factors_above = 1;
  for (std::size_t i = order(); i-- > 0;) {
    values[i] *= factors_above;
    factors_above *= position - nodes_[i];
  }
}

const GaussRule& gauss_rule(std::size_t order) {
  static const std::vector<GaussRule> rules = [] {
    std::vector<GaussRule> made;
    while (made.size() <= max_gauss_order) made.emplace_back(made.size());
    return made;
  }();
  return rules.at(order);
}

}  // namespace bfkl::solver
