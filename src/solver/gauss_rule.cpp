#include "solver/gauss_rule.hpp"

#include <boost/math/special_functions/legendre.hpp>

namespace bfkl::solver {

GaussRule::GaussRule(std::size_t order) : basis_scales_(order, 1.0) {
  const auto degree = static_cast<int>(order);
  const std::vector<double> upper_zeros = boost::math::legendre_p_zeros<double>(degree);
  for (std::size_t i = 0; i < order; ++i) {
    const double x = i < order / 2 ? -upper_zeros[upper_zeros.size() - 1 - i] : upper_zeros[i - order / 2];
    const double derivative = boost::math::legendre_p_prime(degree, x);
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
