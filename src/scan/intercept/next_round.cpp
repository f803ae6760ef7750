#include "scan/intercept/next_round.hpp"

#include <algorithm>
#include <cmath>

#include "physics/coupling.hpp"
#include "scan/intercept/asymptotic.hpp"

namespace bfkl {

NextRound next_round(const Model& model, const InterceptGoal& goal, std::span<const SeriesPoint> points,
                     int round) {
  constexpr int most_rounds = 8;
  const double limit = 100 / model.alpha_s.value_or(running_alpha(model.running, 0));
  const FitRange range = goal.range.value_or(FitRange{0, limit});
  const auto in_range = [&](double Y) { return Y >= range.Y_min && Y <= range.Y_max; };
  std::vector<GrowthPoint> curve;
  for (const SeriesPoint& point : points) {
    if (point.log_sigma && in_range(point.Y)) curve.push_back({point.Y, *point.log_sigma, point.error});
  }
  const auto fit = asymptotic_intercept(model, curve, goal.range ? Start::first : Start::best).fit;
  if (fit && fit->error + *fit->systematic <= goal.precision * std::abs(fit->value)) return {};

  NextRound next;
  for (const double share : {0.06, 0.12, 0.25, 0.5, 1.0}) {
    const double Y = std::floor(share * std::min(limit, range.Y_max));
    const auto found = std::ranges::find(points, Y, &SeriesPoint::Y);
    const double spent = found == points.end() ? 0 : found->trials;
    const double more = std::min(std::max(spent, 4000.0), goal.most_trials - spent);
    if (round < most_rounds && more > 0 && in_range(Y) && Y > 2 * model.dy_min)
      next.requests.push_back({Y, more});
  }
  if (next.requests.empty()) next.why_not = "the longest ladders allowed do not reach it; ask for less";
  return next;
}

}  // namespace bfkl
