#include "sampling/rounding.hpp"

#include <cmath>

#include "core/portable_math.hpp"

namespace bfkl {

double rounding_error(const Model& model, double rungs, double log_bound) {
  constexpr double per_rung = 2e-8;  // the mean error of a rung's exp, log and tabulated rates
  constexpr double half_ulp = 6e-8;
  // These logarithms are rounded once, in the same way for every ladder.
  const auto log_x = [&](double q) { return std::abs(2 * portable::log(q / model.mu)); };
  const double ends = model.dijet ? log_x(model.dijet->k_min) + log_x(model.dijet->k_min_b)
                                  : log_x(model.q_a) + log_x(model.q_b);
  const double log_weight = std::abs(log_bound + (model.dijet ? 0 : 2 * portable::log(model.q_b)));
  return per_rung * rungs + half_ulp * (4 + ends + log_weight);
}

}  // namespace bfkl
