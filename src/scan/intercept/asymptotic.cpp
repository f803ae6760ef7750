#include "scan/intercept/asymptotic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <vector>

#include "physics/relaxation.hpp"
#include "scan/intercept/bracket.hpp"

namespace bfkl {
namespace {

constexpr std::size_t least_points = 3;

/// Starts closer than this ratio in Y give nearly the same fit.
constexpr double least_start_ratio = 1.05;

bool is_better(const Bracket& bracket, const Bracket& other) {
  if (bracket.describes_data() != other.describes_data()) return bracket.describes_data();
  return bracket.uncertainty() < other.uncertainty();
}

/// A pole's intercept may be near zero or negative, so the pace of the evolution sets the scale too.
double largest_uncertainty(const Relaxation& relaxation, const InterceptFit& fit) {
  return largest_uncertain_share * std::max(std::abs(fit.value), 1 / relaxation.step_time);
}

std::string what_to_run(const Relaxation& relaxation, Start start) {
  const double longest = relaxation.longest_Y;
  const double first = 2 * relaxation.settled_Y();
  if (first > longest) {
    return fmt::format(
        "this model forgets its ends only beyond Y = {:.3g}, and the limit on Y is {:.3g}. The intercept "
        "does not "
        "depend on the ends, so try ends near model.mu; or run `bfklmpi solve`",
        relaxation.settled_Y(), longest);
  }
  const double from = std::min(first, longest / 2);
  const std::string rapidities =
      fmt::format("four values of Y from {:.3g} to {:.3g}", from, std::min(4 * from, longest));
  return start == Start::best
             ? "set scan.intercept_precision, or add " + rapidities
             : "remove analysis.fit_Y and set scan.intercept_precision, or fit " + rapidities;
}

}  // namespace

Asymptotic asymptotic_intercept(const Relaxation& relaxation, std::span<const GrowthPoint> points,
                                Start start) {
  if (!relaxation.obstacle.empty()) return {{}, relaxation.obstacle};
  std::vector<GrowthPoint> usable;
  std::ranges::copy_if(points, std::back_inserter(usable),
                       [](const GrowthPoint& point) { return point.error <= largest_usable_error; });
  if (usable.size() < least_points) {
    const bool is_noise = points.size() >= least_points;
    return {{},
            fmt::format("it needs results at {} values of Y{}{}, and has {}; {}", least_points,
                        start == Start::best ? "" : " within analysis.fit_Y",
                        is_noise ? fmt::format(" with errors under {:g}%", 100 * largest_usable_error) : "",
                        usable.size(), is_noise ? "add samples" : what_to_run(relaxation, start))};
  }

  std::optional<Bracket> best;
  bool only_noise_hinders = false;
  double next_start = 0;
  for (std::size_t first = 0; first < (start == Start::best ? usable.size() : 1); ++first) {
    if (usable[first].Y < next_start) continue;
    next_start = least_start_ratio * usable[first].Y;
    for (const Drift drift : all_drifts) {
      const auto bracket = bracket_intercept(relaxation, std::span(usable).subspan(first), drift);
      if (!bracket) continue;
      const double limit = largest_uncertainty(relaxation, bracket->fit);
      if (bracket->uncertainty() <= limit) {
        if (!best || is_better(*bracket, *best)) best = bracket;
      } else if (bracket->left_out < limit / 2 && bracket->fit.error > limit / 4) {
        only_noise_hinders = true;
      }
    }
  }
  if (!best) {
    return {{},
            fmt::format("Y = {:g} to {:g} is too {} to extrapolate; {}{}", usable.front().Y, usable.back().Y,
                        only_noise_hinders ? "noisy" : "short", only_noise_hinders ? "add samples, or " : "",
                        what_to_run(relaxation, start))};
  }
  best->fit.systematic = best->systematic();
  return {best->fit, {}};
}

}  // namespace bfkl
