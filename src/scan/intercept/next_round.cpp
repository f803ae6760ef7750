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

std::string shortfall(const InterceptGoal& goal, const Asymptotic& now, bool is_out_of_trials) {
  if (!now.fit) return "no ladders that are allowed give an intercept";
  const char* remedy = goal.range ? "widen or remove analysis.fit_Y"
                                  : "try ends near model.mu, on which the intercept does not depend";
  return fmt::format(
      "error + systematic is {:.2g} of the intercept, and {}; ask for that much, or run `bfklmpi solve`",
      (now.fit->error + *now.fit->systematic) / std::abs(now.fit->value),
      is_out_of_trials
          ? "more trials are needed: raise scan.max_chains"
          : fmt::format("more trials would hardly lower it at the values of Y that can be run: {}", remedy));
}

}  // namespace

NextRound next_round(const Model& model, const InterceptGoal& goal, std::span<const SeriesPoint> all_points,
                     int round) {
  const Start start = goal.range ? Start::first : Start::best;
  std::vector<SeriesPoint> points;
  std::ranges::copy_if(all_points, std::back_inserter(points), [&](const SeriesPoint& point) {
    return !goal.range || (point.Y >= goal.range->Y_min && point.Y <= goal.range->Y_max);
  });
  const std::vector<GrowthPoint> curve = measured_curve(points);
  const Asymptotic now = asymptotic_intercept(model, curve, start);
  if (model.kernel == KernelKind::nll) return {{}, now.why_not};
  const double uncertainty =
      now.fit ? now.fit->error + *now.fit->systematic : std::numeric_limits<double>::infinity();
  if (now.fit && uncertainty <= goal.precision * std::abs(now.fit->value)) return {};
  if (round >= most_rounds) return {{}, shortfall(goal, now, false)};

  const std::vector<GridRapidity> grid = rapidity_grid(model, goal);
  const bool is_all_noise = curve.empty() && round > 0 && round < 4;
  if (auto probes = probe_requests(goal, points, grid, is_all_noise); !probes.empty()) return {probes, {}};

  const Relaxation relaxation = relaxation_of(model);
  const std::vector<SamplingSite> sites = sampling_sites(goal, points, grid);
  if (sites.empty()) return {{}, shortfall(goal, now, false)};
  const std::vector<FitDesign> designs = fit_designs(relaxation, sites, curve, start);
  double spent = 0;
  double spent_on_grid = 0;
  double room = 0;
  bool is_any_full = false;
  for (const SamplingSite& site : sites) {
    spent += site.trials * site.seconds_per_trial;
    if (std::ranges::find(grid, site.Y, &GridRapidity::Y) != grid.end())
      spent_on_grid += site.trials * site.seconds_per_trial;
    room += site.room * site.seconds_per_trial;
    is_any_full = is_any_full || site.trials >= goal.most_trials;
  }
  // Without an intercept so far, the first aim is to get one.
  const double target =
      now.fit ? aim * goal.precision * std::abs(now.fit->value) : 0.1 / relaxation.step_time;
  const auto choice = choose(relaxation, designs, target,
                             least_growth * (spent_on_grid > 0 ? spent_on_grid : spent), most_growth * spent);
  const auto utmost = choose(relaxation, designs, 0, room, room);
  if (!choice || !utmost) return {{}, shortfall(goal, now, is_any_full)};

  const bool is_in_reach = utmost->allocation.uncertainty <= target / aim;
  const double to_beat =
      std::min(worthwhile * uncertainty, now.fit ? uncertainty : 0.25 / relaxation.step_time);
  if (is_in_reach || choice->allocation.uncertainty <= to_beat) {
    if (auto requests = requests_of(*choice); !requests.empty()) return {requests, {}};
  }
  return {{}, shortfall(goal, now, is_any_full)};
}

}  // namespace bfkl
