#include "scan/intercept/next_round.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>

#include "scan/intercept/allocation.hpp"
#include "scan/intercept/asymptotic.hpp"
#include "scan/intercept/sites.hpp"

namespace bfkl {
namespace {

constexpr int most_rounds = 20;

/// Enough for an error that can be trusted.
constexpr double least_trials = 4000;

/// A round costs at least the first share of the time spent on the grid, so that it matters, and at most the
/// second of all time spent, which is as far as a forecast can be trusted.
constexpr double least_growth = 0.15;
constexpr double most_growth = 2;

/// A round aims this far below the goal, so that it is seldom missed by a little.
constexpr double aim = 0.95;

/// Towards a goal that is out of reach, a round must still cut the uncertainty to this share.
constexpr double worthwhile = 0.7;

struct Choice {
  FitDesign design;
  Allocation allocation;
  double seconds = 0;
};

/// The probes that have no trials yet. If `again`, also four times the trials of those that are too noisy.
std::vector<TrialRequest> probe_requests(const InterceptGoal& goal, std::span<const SeriesPoint> points,
                                         std::span<const GridRapidity> grid, bool again) {
  std::vector<TrialRequest> requests;
  for (const GridRapidity& rapidity : grid) {
    if (!rapidity.is_probe) continue;
    const auto point = std::ranges::find(points, rapidity.Y, &SeriesPoint::Y);
    const double spent = point == points.end() ? 0 : point->trials;
    const double wanted = std::min(goal.most_trials, std::max(least_trials, again ? 4 * spent : 0));
    if (spent < wanted) requests.push_back({rapidity.Y, wanted - spent});
  }
  return requests;
}

/// The fits that the summary could choose among. Their starts are as far apart as the closest of the grid.
std::vector<FitDesign> fit_designs(const Relaxation& relaxation, std::span<const SamplingSite> sites,
                                   std::span<const GrowthPoint> curve, Start start) {
  constexpr double start_spacing = 1.15;
  std::vector<FitDesign> designs;
  double next_start = 0;
  for (std::size_t first = 0; first < (start == Start::best ? sites.size() : 1); ++first) {
    if (sites[first].Y < next_start) continue;
    next_start = start_spacing * sites[first].Y;
    const auto measured = std::ranges::lower_bound(curve, sites[first].Y, {}, &GrowthPoint::Y);
    for (const Drift drift : all_drifts) {
      if (!may_begin(relaxation, drift, sites[first].Y)) continue;
      const auto so_far = bracket_intercept(relaxation, {measured, curve.end()}, drift);
      if (start == Start::best && so_far && !so_far->describes_data()) continue;
      designs.push_back({sites.subspan(first), drift, so_far});
    }
  }
  return designs;
}

/// The design that reaches `target` at the least cost, from `least` to `most` seconds. If none does, the one
/// that comes closest.
std::optional<Choice> choose(const Relaxation& relaxation, std::span<const FitDesign> designs, double target,
                             double least, double most) {
  const auto best_for = [&](double seconds) {
    std::optional<Choice> best;
    for (const FitDesign& design : designs) {
      const auto allocation = allocate(relaxation, design, seconds);
      if (allocation && (!best || allocation->uncertainty < best->allocation.uncertainty)) {
        best = Choice{design, *allocation, seconds};
      }
    }
    return best;
  };
  std::optional<Choice> choice = best_for(most);
  if (!choice || choice->allocation.uncertainty > target) return choice;
  while (choice->seconds > 1.1 * least) {
    const double middle = std::sqrt(least * choice->seconds);
    const std::optional<Choice> cheaper = best_for(middle);
    if (cheaper && cheaper->allocation.uncertainty <= target) {
      choice = cheaper;
    } else {
      least = middle;
    }
  }
  return choice;
}

/// Leaves out the crumbs, which would each be rounded up to a chain. The first site always counts.
std::vector<TrialRequest> requests_of(const Choice& choice) {
  std::vector<TrialRequest> requests;
  for (std::size_t i = 0; i < choice.design.sites.size(); ++i) {
    const SamplingSite& site = choice.design.sites[i];
    const double more = choice.allocation.more_trials[i];
    const bool is_crumb = i > 0 && more * site.seconds_per_trial < 0.01 * choice.seconds &&
                          more < 0.2 * std::max(site.trials, least_trials);
    if (more < 1 || is_crumb) continue;
    requests.push_back({site.Y, std::min(site.room, std::max(std::ceil(more), least_trials - site.trials))});
  }
  return requests;
}

/// The round after the probes. Empty if none is worth its time.
std::vector<TrialRequest> best_requests(const Relaxation& relaxation, std::span<const SamplingSite> sites,
                                        std::span<const GridRapidity> grid,
                                        std::span<const FitDesign> designs, double wanted, double to_beat) {
  double spent = 0;
  double spent_on_grid = 0;
  double room = 0;
  for (const SamplingSite& site : sites) {
    const double seconds = site.trials * site.seconds_per_trial;
    spent += seconds;
    if (std::ranges::find(grid, site.Y, &GridRapidity::Y) != grid.end()) spent_on_grid += seconds;
    room += site.room * site.seconds_per_trial;
  }
  const double least = least_growth * (spent_on_grid > 0 ? spent_on_grid : spent);
  const auto choice = choose(relaxation, designs, aim * wanted, least, most_growth * spent);
  const auto utmost = choose(relaxation, designs, 0, room, room);
  if (!choice || !utmost) return {};
  const bool is_worthwhile =
      utmost->allocation.uncertainty <= wanted || choice->allocation.uncertainty <= to_beat;
  return is_worthwhile ? requests_of(*choice) : std::vector<TrialRequest>{};
}

std::string shortfall(const InterceptGoal& goal, std::span<const SeriesPoint> points, const Asymptotic& now) {
  const std::string state =
      now.fit ? fmt::format("error + systematic is {:.2g} of the intercept",
                            (now.fit->error + now.fit->systematic.value_or(0)) / std::abs(now.fit->value))
              : "there is no intercept";
  const bool is_out_of_trials =
      std::ranges::any_of(points, [&](const SeriesPoint& point) { return point.trials >= goal.most_trials; });
  if (is_out_of_trials)
    return state + ", and a point has all its chains; raise scan.max_chains, or run `bfklmpi solve`";
  return fmt::format(
      "{}, and more trials would hardly help at the values of Y that can be run; {}, or run `bfklmpi solve`",
      state,
      goal.range ? "widen or remove analysis.fit_Y"
                 : "ask for less, try ends near model.mu (the intercept does not depend on them)");
}

}  // namespace

NextRound next_round(const Relaxation& relaxation, const InterceptGoal& goal,
                     std::span<const SeriesPoint> all_points, int round) {
  const Start start = goal.range ? Start::first : Start::best;
  std::vector<SeriesPoint> points;
  std::ranges::copy_if(all_points, std::back_inserter(points), [&](const SeriesPoint& point) {
    return !goal.range || (point.Y >= goal.range->Y_min && point.Y <= goal.range->Y_max);
  });
  const std::vector<GrowthPoint> curve = measured_curve(points);
  const Asymptotic now = asymptotic_intercept(relaxation, curve, start);
  if (!relaxation.obstacle.empty()) return {{}, now.why_not};
  const double uncertainty =
      now.fit ? now.fit->error + *now.fit->systematic : std::numeric_limits<double>::infinity();
  if (now.fit && uncertainty <= goal.precision * std::abs(now.fit->value)) return {};
  if (round >= most_rounds) return {{}, shortfall(goal, points, now)};

  const std::vector<GridRapidity> grid = rapidity_grid(relaxation, goal);
  const bool is_all_noise = curve.empty() && round > 0 && round < 4;
  if (auto probes = probe_requests(goal, points, grid, is_all_noise); !probes.empty()) return {probes, {}};

  const std::vector<SamplingSite> sites = sampling_sites(goal, points, grid);
  if (sites.empty()) return {{}, shortfall(goal, points, now)};
  // Without an intercept so far, the first aim is to get one, with a margin.
  const double largest = largest_uncertain_share / relaxation.step_time;
  const double wanted = now.fit ? goal.precision * std::abs(now.fit->value) : 0.4 * largest;
  const std::vector<TrialRequest> requests =
      best_requests(relaxation, sites, grid, fit_designs(relaxation, sites, curve, start), wanted,
                    now.fit ? worthwhile * uncertainty : largest);
  return {requests, requests.empty() ? shortfall(goal, points, now) : ""};
}

}  // namespace bfkl
