#include "sampler/trials/rounding.hpp"

#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "physics/ends.hpp"

namespace bfkl {
namespace {

/// Of ends that are one stretch each, as jets below a k_max are: the rounding of their limits, in half last
/// bits of the range that they share.
double window_rounding(const Ends& ends) {
  if (!ends.are_free()) return 0;
  const std::vector<double>& a = ends.a->breaks();
  const std::vector<double>& b = ends.b->breaks();
  const double shared = std::min(a.back(), b.back()) - std::max(a.front(), b.front());
  if (a.size() > 2 || b.size() > 2 || !std::isfinite(b.back()) || shared <= 0) return 0;
  return 2 * (b.back() - b.front()) / shared;
}

}  // namespace

double rounding_error(const Model& model, double Y, double log_bound) {
  constexpr double per_rung = 2e-8;  // the mean error of a rung's exp, log and tabulated rates
  constexpr double half_ulp = 6e-8;
  // These logarithms are rounded once, in the same way for every ladder.
  const auto log_x = [&](double q) { return std::abs(2 * portable::log(q / model.mu)); };
  const Ends both = ends_of(model);
  const double ends = log_x(both.q_a) + log_x(both.q_b);
  const double log_weight = std::abs(log_bound + (both.divisor != 1 ? 0 : 2 * portable::log(both.q_b)));
  // A generous mean of n. Rungs come at about the rate alpha_bar (2 + ln x), and only a fixed coupling lets
  // ln x diffuse.
  const double length = alpha_bar(model, 0) * Y;
  const double height = 2 + ends / 2 + (model.alpha_s ? std::sqrt(10 * length) : 0);
  // The next order adds rungs, as its trajectory shows, and a vertex with as much rounding again.
  const double next_order = model.kernel == KernelKind::ll ? 1 : 2 + alpha_bar(model, 0) * height;
  const double free_rungs = length * height * next_order;
  const double rungs = model.dy_min > 0 ? std::min(free_rungs, Y / model.dy_min) : free_rungs;
  return per_rung * rungs + half_ulp * (4 + ends + log_weight + window_rounding(both));
}

}  // namespace bfkl
