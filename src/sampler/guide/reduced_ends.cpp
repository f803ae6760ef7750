#include "sampler/guide/reduced_ends.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/assert.hpp"
#include "core/portable_math.hpp"
#include "physics/rapidity_rule.hpp"

namespace bfkl {

ReducedEnd::ReducedEnd(const ReducedModel& model, const Ends& ends, std::shared_ptr<const FreeEnd> end)
    : end_(std::move(end)),
      log_q2_end_(2 * portable::log(ends.q_b)),
      unit_(std::abs(end_->at(2 * portable::log(end_->typical_q())))) {
  BFKL_ASSERT(unit_ > 0);
  for (const double log_q2 : end_->breaks()) breaks_.push_back(log_q2 - log_q2_end_);
  const double b_of_mu = -model.log_x_end;
  const double lowest = std::max(breaks_.front(), b_of_mu - 38);
  const double highest =
      std::isinf(breaks_.back()) ? std::max<double>({b_of_mu, model.start, 0}) + 64 : breaks_.back();
  BFKL_ASSERT(lowest < highest);

  constexpr std::size_t most_breaks_followed = 40;
  for (edges_ = {lowest}; edges_.back() < highest;) {
    const double b = edges_.back();
    const double next_break =
        breaks_.size() <= most_breaks_followed ? *std::ranges::upper_bound(breaks_, b) : highest;
    edges_.push_back(
        std::min({b + 0.25 + 0.04 * std::min(std::abs(b), std::abs(b - model.start)), next_break, highest}));
  }
}

WayToEnd::WayToEnd(const ReducedModel& model, Range end)
    : cost_(model.constraint_cost), log_x_end_(model.log_x_end) {
  end_masses = {mass(end.lowest), mass(end.highest)};
}

double WayToEnd::mass(double b) const {
  return log_transverse_mass(b + log_x_end_);
}

double WayToEnd::direct(double from) const {
  return cost_ * std::max({from - end_masses.highest, end_masses.lowest - from, 0.0});
}

double WayToEnd::detour(double from, double to) const {
  return std::max(cost_ * std::abs(to - from) + direct(to) - direct(from), 0.0);
}

Range WayToEnd::reach(Range masses, double spare_Y) const {
  if (cost_ == 0) return {-HUGE_VAL, HUGE_VAL};
  const auto b_at = [&](double log_mass) {
    return log_mass > 0 ? portable::log(portable::expm1(2 * log_mass)) - log_x_end_ : -HUGE_VAL;
  };
  return {b_at(masses.lowest - spare_Y / cost_), b_at(masses.highest + spare_Y / cost_)};
}

}  // namespace bfkl
