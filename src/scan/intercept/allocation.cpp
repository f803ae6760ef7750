#include "scan/intercept/allocation.hpp"

#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"

namespace bfkl {
namespace {

/// The fit's responses and the trials determine each other, and settle to a few percent in this many passes.
constexpr int passes = 12;

/// A normal variable is within this many errors of zero one time in three. Planning for such luck costs a
/// round or two more, and less CPU time.
constexpr double lucky_modulus = 0.4;

/// Only the errors matter: the values are zero.
std::vector<GrowthPoint> expected_points(std::span<const SamplingSite> sites,
                                         std::span<const double> more_trials) {
  std::vector<GrowthPoint> points;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    const double trials = std::max(1.0, sites[i].trials + more_trials[i]);
    points.push_back({sites[i].Y, 0, std::sqrt(sites[i].variance / trials)});
  }
  return points;
}

/// The sum of response^2 variance / trials is least, at a given cost, when each site's trials are in
/// proportion to |response| sqrt(variance / cost), as far as those already run and the room left allow.
std::vector<double> share_out(std::span<const SamplingSite> sites, std::span<const double> responses,
                              double seconds) {
  std::vector<double> more(sites.size());
  const auto cost_at = [&](double scale) {
    double cost = 0;
    for (std::size_t i = 0; i < sites.size(); ++i) {
      const SamplingSite& site = sites[i];
      const double wanted =
          scale * std::abs(responses[i]) * std::sqrt(site.variance / site.seconds_per_trial);
      more[i] = std::clamp(wanted - site.trials, 0.0, site.room);
      cost += more[i] * site.seconds_per_trial;
    }
    return cost;
  };
  double low = 1e-30;
  double high = 1e60;
  while (high > 1.001 * low) {
    const double middle = std::sqrt(low * high);
    (cost_at(middle) > seconds ? high : low) = middle;
  }
  cost_at(low);
  return more;
}

/// How much of the fitted power will be unexplained, once its error has fallen to `power_error`. A distance
/// that is significant today will stay. What may be noise is diluted by the new trials, which bring their
/// own.
double expected_distance(const std::optional<Bracket>& so_far, double power_error) {
  if (!so_far) return lucky_modulus * power_error;
  const double distance = so_far->unexplained_power;
  const double noise = 3 * so_far->power_error;
  const double real = std::sqrt(std::max(0.0, distance * distance - noise * noise));
  const double ratio = power_error < so_far->power_error ? power_error / so_far->power_error : 1;
  const double old_share = ratio * ratio;
  const double mean = old_share * distance + (1 - old_share) * real;
  const double scatter = lucky_modulus * power_error;
  return std::sqrt(mean * mean + (1 - old_share) * scatter * scatter);
}

}  // namespace

std::optional<Allocation> allocate(const Relaxation& relaxation, const FitDesign& design, double seconds) {
  std::vector<double> more;
  for (const SamplingSite& site : design.sites) {
    more.push_back(
        std::min(site.room, seconds / site.seconds_per_trial / static_cast<double>(design.sites.size())));
  }
  for (int pass = 0; pass < passes; ++pass) {
    const auto responses =
        value_responses(expected_points(design.sites, more),
                        {.power = relaxation.holds_power ? std::optional(0.0) : std::nullopt,
                         .inverse = design.drift == Drift::inverse});
    if (!responses) return std::nullopt;
    more = share_out(design.sites, *responses, seconds);
  }
  std::vector<GrowthPoint> points = expected_points(design.sites, more);
  std::erase_if(points, [](const GrowthPoint& point) { return point.error > largest_usable_error; });
  const double power =
      design.so_far ? std::clamp(design.so_far->found_power, power_of_cut, 0.0) : power_of_cut / 2;
  for (GrowthPoint& point : points) point.log_sigma = power * portable::log(point.Y);
  const auto expected = bracket_intercept(relaxation, points, design.drift);
  if (!expected) return std::nullopt;
  const double shift = expected_distance(design.so_far, expected->power_error) * expected->shift_per_power;
  return Allocation{more, expected->fit.error + shift + expected->left_out};
}

}  // namespace bfkl
