#include "sampler/trials/rounding.hpp"

#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"

namespace bfkl {
namespace {

/// The rounding of the jets' limits, in half last bits of the narrower jet's range.
double window_rounding(const Model& model) {
  if (!model.dijet || !model.dijet->k_max) return 0;
  const auto [k_min, k_min_b, k_max] = *model.dijet;
  return 2 * portable::log(*k_max / k_min_b) / portable::log(*k_max / std::max(k_min, k_min_b));
}

}  // namespace

double rounding_error(const Model& model, double Y, double log_bound) {
  constexpr double per_rung = 2e-8;  // the mean error of a rung's exp, log and tabulated rates
  constexpr double half_ulp = 6e-8;
  // These logarithms are rounded once, in the same way for every ladder.
  const auto log_x = [&](double q) { return std::abs(2 * portable::log(q / model.mu)); };
  const double ends = model.dijet ? log_x(model.dijet->k_min) + log_x(model.dijet->k_min_b)
                                  : log_x(model.q_a) + log_x(model.q_b);
  const double log_weight = std::abs(log_bound + (model.dijet ? 0 : 2 * portable::log(model.q_b)));
  // A generous mean of n. Rungs come at about the rate alpha_bar (2 + ln x), and only a fixed coupling lets
  // ln x diffuse.
  const double length = alpha_bar(model, 0) * Y;
  const double free_rungs = length * (2 + ends / 2 + (model.alpha_s ? std::sqrt(10 * length) : 0));
  const double rungs = model.dy_min > 0 ? std::min(free_rungs, Y / model.dy_min) : free_rungs;
  return per_rung * rungs + half_ulp * (4 + ends + log_weight + window_rounding(model));
}

}  // namespace bfkl
