#include "physics/ends.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/portable_math.hpp"
#include "core/quadrature.hpp"

namespace bfkl {
namespace {

Ends dijet_ends(const DijetCuts& cuts) {
  const std::shared_ptr<const FreeEnd> a = free_end(cuts.k_min, cuts.k_max);
  const std::shared_ptr<const FreeEnd> b = free_end(cuts.k_min_b, cuts.k_max);
  // From the very limits that the ends have, so that their rounding cancels in the ratio of a narrow window.
  const double lowest = std::max(a->breaks().front(), b->breaks().front());
  const double born =
      -std::numbers::pi * portable::exp(-lowest) * portable::expm1(lowest - b->breaks().back());
  return {cuts.k_min, cuts.k_min_b, a, b, born};
}

Ends impact_ends(const ImpactFactors& factors, double mu) {
  const auto end_of = [](const auto& factor) { return free_end(factor); };
  const std::shared_ptr<const FreeEnd> a = std::visit(end_of, factors.a);
  const std::shared_ptr<const FreeEnd> b = std::visit(end_of, factors.b);
  // A table may reach further from mu than a fixed end may lie.
  const auto typical = [&](const FreeEnd& end) { return std::clamp(end.typical_q(), 1e-3 * mu, 1e6 * mu); };
  return {typical(*a), typical(*b), a, b};
}

}  // namespace

Ends ends_of(const Model& model) {
  if (model.dijet) return dijet_ends(*model.dijet);
  if (model.impact) return impact_ends(*model.impact, model.mu);
  return {model.q_a, model.q_b, nullptr, nullptr};
}

double Ends::born() const {
  constexpr double reach = 80;  // in ln q^2; the integrand falls at least as fast as q^2 and 1 / q^2
  const double lowest =
      std::max({a->breaks().front(), b->breaks().front(), 2 * portable::log(std::min(q_a, q_b)) - reach});
  const double highest =
      std::min({a->breaks().back(), b->breaks().back(), 2 * portable::log(std::max(q_a, q_b)) + reach});
  std::vector<double> breaks = a->breaks();
  breaks.insert(breaks.end(), b->breaks().begin(), b->breaks().end());
  std::ranges::sort(breaks);
  return std::numbers::pi * integrate(lowest, highest, breaks, 0.25, [&](double log_q2) {
           return a->at(log_q2) * b->at(log_q2) * portable::exp(-log_q2);
         });
}

}  // namespace bfkl
