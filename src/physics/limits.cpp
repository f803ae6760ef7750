#include "physics/limits.hpp"

#include <stdexcept>
#include <string>

#include "physics/coupling.hpp"

namespace bfkl {
namespace {

void require(bool holds, const char* rule) {
  if (!holds) throw std::invalid_argument(std::string("bfkl: the model must have ") + rule);
}

/// A limit that is met but for rounding is met. NaN is never within.
bool within(double value, double lowest, double highest) {
  constexpr double rounding = 1 + 1e-12;
  return value * rounding >= lowest && value <= highest * rounding;
}

void check_ends(const Model& model) {
  const auto in_range = [&](double q) { return within(q / model.mu, 1e-3, 1e6); };
  if (!model.dijet)
    return require(in_range(model.q_a) && in_range(model.q_b), "1e-3 <= q_a/mu, q_b/mu <= 1e6");
  const DijetCuts& cuts = *model.dijet;
  require(in_range(cuts.k_min) && in_range(cuts.k_min_b), "1e-3 <= k_min/mu, k_min_b/mu <= 1e6");
  require(!cuts.k_max || (in_range(*cuts.k_max) && *cuts.k_max > cuts.k_min && *cuts.k_max > cuts.k_min_b),
          "k_min, k_min_b < k_max <= 1e6 mu");
}

}  // namespace

void check_limits(const Model& model, double Y) {
  require(within(model.mu, 1e-30, 1e30), "1e-30 <= mu <= 1e30");
  if (!model.alpha_s) {
    require(within(model.running.lambda / model.mu, 1e-9, 1e9), "1e-9 <= lambda/mu <= 1e9");
    require(model.running.n_f >= 0 && model.running.n_f <= 16, "0 <= n_f <= 16");
  }
  const double alpha = model.alpha_s.value_or(running_alpha(model.running, 0));
  require(within(alpha, 1e-9, 1), "1e-9 <= alpha_s <= 1, or for the running coupling 0 < alpha(0) <= 1");
  require(within(Y, 1e-6, 100 / alpha), "1e-6 <= Y <= 100 / alpha_s");
  require(model.dy_min >= 0 && Y > 2 * model.dy_min, "0 <= dy_min < Y/2");
  const int extensions =
      int{model.dy_min > 0} + int{model.constraint != Constraint::none} + int{model.dijet.has_value()};
  require(extensions <= 1, "at most one of dy_min, the constraint and dijets");
  check_ends(model);
}

}  // namespace bfkl
