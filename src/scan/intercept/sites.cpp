#include "scan/intercept/sites.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "core/portable_math.hpp"

namespace bfkl {
namespace {

/// As shares of the longest Y. Every second one is a probe.
constexpr std::array<GridRapidity, 13> shares{{{0.02, false},
                                               {0.03, true},
                                               {0.045, false},
                                               {0.06, true},
                                               {0.09, false},
                                               {0.12, true},
                                               {0.18, false},
                                               {0.25, true},
                                               {0.35, false},
                                               {0.5, true},
                                               {0.7, false},
                                               {0.85, false},
                                               {1, true}}};

/// The same double as a user gets by typing those digits.
double down_to_three_digits(double Y) {
  double unit = 1;
  const double nudged = Y * (1 + 1e-13);  // 100 / 0.1 must not become 999
  if (nudged >= 100) {
    while (nudged >= 1000 * unit) unit *= 10;
    return std::floor(nudged / unit) * unit;
  }
  while (nudged * unit < 100) unit *= 10;
  return std::floor(nudged * unit) / unit;
}

/// Linear in Y on a logarithmic scale, as when signs cancel, and never below that of the nearest sites.
double estimated_variance(std::span<const SamplingSite> measured, double Y) {
  const auto above = std::ranges::lower_bound(measured, Y, {}, &SamplingSite::Y);
  if (above == measured.begin() || measured.size() == 1) return measured.front().variance;
  const auto right = above == measured.end() ? above - 1 : above;
  const auto left = right - 1;
  const double rise = std::max(0.0, portable::log(right->variance / left->variance));
  return left->variance * portable::exp(std::min(100.0, rise * (Y - left->Y) / (right->Y - left->Y)));
}

bool is_usable(const SeriesPoint& point) {
  return point.log_sigma && !point.unreliable && point.error <= largest_usable_error;
}

}  // namespace

std::vector<GridRapidity> rapidity_grid(const Relaxation& relaxation, const InterceptGoal& goal) {
  const FitRange range = goal.range.value_or(FitRange{0, relaxation.longest_Y});
  const double longest = down_to_three_digits(std::min(relaxation.longest_Y, range.Y_max));
  // However late the model settles, three probes are kept.
  const double shortest =
      std::max({std::min(relaxation.settled_Y(), 0.24 * longest), range.Y_min, 1.1 * relaxation.shortest_Y});
  std::vector<GridRapidity> grid;
  for (const GridRapidity& share : shares) {
    const double Y = down_to_three_digits(share.Y * longest);
    if (Y >= shortest) grid.push_back({Y, share.is_probe});
  }
  // A narrow range needs all of its values at once.
  if (std::ranges::count(grid, true, &GridRapidity::is_probe) < 3) {
    for (GridRapidity& rapidity : grid) rapidity.is_probe = true;
  }
  return grid;
}

std::vector<GrowthPoint> measured_curve(std::span<const SeriesPoint> points) {
  constexpr double least_error = 1e-14;  // rounding, which also keeps the weights finite
  std::vector<GrowthPoint> curve;
  for (const SeriesPoint& point : points) {
    if (is_usable(point)) curve.push_back({point.Y, *point.log_sigma, std::max(point.error, least_error)});
  }
  return curve;
}

std::vector<SamplingSite> sampling_sites(const InterceptGoal& goal, std::span<const SeriesPoint> points,
                                         std::span<const GridRapidity> grid) {
  constexpr double least_variance = 1e-6;  // a few trials may all be alike
  // A fit must begin at the first point of a range, so that it may need more trials at any of them.
  const auto room_at = [&](double Y, double trials) {
    const bool is_open = goal.range || std::ranges::find(grid, Y, &GridRapidity::Y) != grid.end();
    return is_open ? std::max(0.0, goal.most_trials - trials) : 0;
  };
  std::vector<SamplingSite> measured;
  std::map<double, SeriesPoint> unmeasured;
  for (const GridRapidity& rapidity : grid) unmeasured[rapidity.Y] = {};
  for (const SeriesPoint& point : points) {
    if (is_usable(point)) {
      unmeasured.erase(point.Y);
      measured.push_back({point.Y, std::max(least_variance, point.error * point.error * point.trials),
                          goal.seconds_per_trial(point.Y), point.trials, room_at(point.Y, point.trials)});
    } else if (unmeasured.contains(point.Y)) {
      unmeasured[point.Y] = point;
    }
  }
  if (measured.empty()) return {};

  std::vector<SamplingSite> sites = measured;
  for (const auto& [Y, point] : unmeasured) {
    const double error = point.log_sigma ? point.error : 1;
    sites.push_back({Y, std::max(estimated_variance(measured, Y), error * error * point.trials),
                     goal.seconds_per_trial(Y), point.unreliable ? 0 : point.trials,
                     room_at(Y, point.trials)});
  }
  std::ranges::sort(sites, {}, &SamplingSite::Y);
  return sites;
}

}  // namespace bfkl
