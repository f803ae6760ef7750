#include "processes/collider/collider_process.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "measure/events/member_tally.hpp"
#include "processes/collider/collider_keys.hpp"
#include "processes/collider/collider_sampler.hpp"
#include "processes/collider/collider_solver.hpp"
#include "processes/collider/collider_source.hpp"
#include "processes/collider/dijet_record.hpp"
#include "processes/ladder/ladder_solver.hpp"

namespace bfkl {
namespace {

constexpr double most_collider_Y = 30;

constexpr std::array<Result, 5> collider_results{{
    {"Y_low", ResultKind::number, "lower edge of a bin of Y", "1", {.heading = "Y_low", .format = "{0}"}},
    {"Y_high", ResultKind::number, "upper edge of a bin of Y", "1", {.heading = "Y_high", .format = "{0}"}},
    {"cross_section",
     ResultKind::estimate,
     "at a collider: dsigma/dY, the mean over a bin",
     "pb",
     {"dsigma/dY [pb]"}},
    {"cross_section_low",
     ResultKind::number,
     "the least cross_section of all scales",
     "pb",
     {.heading = "scales: low", .format = "{0:.4g}"}},
    {"cross_section_high",
     ResultKind::number,
     "the greatest cross_section of all scales",
     "pb",
     {.heading = "high", .format = "{0:.4g}"}},
}};

void set_scale_band(PointSummary& point) {
  const MaybeEstimate& central = point.estimate("cross_section");
  if (!central || point.rows("variations").empty()) return;
  std::vector values{central->value};
  for (const ResultTable& row : point.rows("variations")) {
    if (!row.estimate("cross_section")) return;
    values.push_back(row.estimate("cross_section")->value);
  }
  point.set("cross_section_low", std::ranges::min(values));
  point.set("cross_section_high", std::ranges::max(values));
}

}  // namespace

std::vector<input::PointKey> ColliderProcess::keys() const {
  std::vector<input::PointKey> all = DijetProcess::keys();
  std::ranges::move(collider_keys(), std::back_inserter(all));
  return all;
}

void ColliderProcess::begin(PointSpec& spec) const {
  DijetProcess::begin(spec);
  if (!spec.collider) spec.collider = Collider{.alpha_from_pdf = spec.alpha_from_pdf};
  spec.trials = {.angles_drawn = true, .has_slope = false};
}

/// The densities and their coupling have five flavours.
void ColliderProcess::set_model_defaults(PointSpec& spec) const {
  DijetProcess::set_model_defaults(spec);
  spec.model.running.n_f = 5;
}

Process::Objection ColliderProcess::objection(const PointSpec& spec, const Request& request) const {
  if (request.longest_Y > most_collider_Y) {
    return BrokenLimit{
        {"scan.Y"},
        fmt::format("must be at most {} with [collider], not {}", most_collider_Y, request.longest_Y)};
  }
  if (request.solving && spec.collider->energy != EnergyRule::jets) {
    return BrokenLimit{
        {"collider.energy", "collider"},
        R"(the solver does not follow the gluons' energy, so it needs collider.energy = "jets")"};
  }
  if (request.solving && (spec.alpha_from_pdf || !spec.model.alpha_s))
    return BrokenLimit{{"scan.alpha_s"}, "with [collider] the solver needs a number for scan.alpha_s"};
  return first_objection(
      {not_together(request.solving && spec.collider->pdf_members, {"collider.pdf_members"},
                    "collider.pdf_members", "the solver"),
       not_together(spec.sweeps > 0, {"sampler.sweeps"}, "sampler.sweeps above 0", "[collider]"),
       not_together(spec.jets && request.has_bins, {"jets"}, "[jets]",
                    "bins of Y: give values of Y, or cluster exported events")});
}

bool ColliderProcess::set_bin(PointSpec& spec, RapidityBin bin) const {
  spec.collider->bin = bin;
  return true;
}

void ColliderProcess::set_partons(PointSpec& spec, const std::shared_ptr<const PartonTables>& tables,
                                  const SetFacts& facts) const {
  spec.collider->tables = tables;
  spec.collider->set = facts;
}

Process::Objection ColliderProcess::objection_to_partons(const PointSpec& spec) const {
  const std::optional<BeyondTables> beyond = beyond_tables(spec.model, spec.collider.value());
  if (!beyond) return {};
  return BrokenLimit{{beyond->keys.begin(), beyond->keys.end()}, beyond->cause};
}

bool ColliderProcess::has_no_room(const PointSpec& spec) const {
  return is_forbidden(spec.model, spec.collider.value(), spec.Y);
}

Stream ColliderProcess::stream(const PointSpec& spec, std::uint64_t seed, std::uint64_t chain) const {
  return collider_stream(DijetProcess::stream(spec, seed, chain), spec.collider.value());
}

std::unique_ptr<BatchSource> ColliderProcess::make_source(const PointSpec& spec) const {
  return make_collider_source(spec);
}

/// Every trial gets its angles, and a place in the laboratory.
ChainCost ColliderProcess::cost(const PointSpec& spec) const {
  constexpr double seconds_per_collision = 500e-9;
  ChainCost cost = radial_cost(spec);
  cost.seconds +=
      static_cast<double>(spec.samples) * (seconds_per_collision + cost.rungs * 2 * seconds_per_rung);
  return cost;
}

EventFormat ColliderProcess::events(const PointSpec& spec) const {
  EventFormat format = collider_events(spec.collider.value());
  format.caveats.emplace_back(
      R"(events of process.kind = "dijet" are no sample for a jet analysis, whose result would depend on )"
      R"(process.k_min; take kind = "jets" for that)");
  if (const DijetCuts& cuts = spec.model.dijet.value(); cuts.k_min != cuts.k_min_b) {
    format.caveats.emplace_back(
        "process.k_min is the backward jet's cut and process.k_min_b the forward one's; for cuts on the "
        "harder "
        "and the softer jet these events are incomplete, so set both to the lower cut");
  }
  return format;
}

void ColliderProcess::draw_record(const PointSpec& spec, const Ladder& ladder, RandomSequence& random,
                                  EventRecords& records) const {
  draw_dijet_record(spec.model, spec.collider.value(), ladder, random, records);
}

std::span<const Result> ColliderProcess::results() const {
  static const std::vector<Result> all = [] {
    std::vector<Result> results(collider_results.begin(), collider_results.end());
    results.insert(results.end(), member_results.begin(), member_results.end());
    return results;
  }();
  return all;
}

void ColliderProcess::summarise(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                                PointSummary& point) const {
  if (const std::optional<RapidityBin>& bin = spec.collider->bin) {
    point.set("Y_low", bin->low);
    point.set("Y_high", bin->high);
  }
  set_scale_band(point);
  if (spec.collider->pdf_members && spec.collider->tables)
    summarise_members(spec.collider->tables->rule(), tallies, point);
  if (totals.weight.aa == 0) return;
  const double floor = error_floor(spec, totals);
  add_error_floor(floor, "the tabulation of the parton densities", point);
  std::vector<ResultTable> variations = point.rows("variations");
  for (ResultTable& row : variations) widen(row, {"cross_section"}, floor);
  point.set("variations", variations);
}

/// The errors of the two tabulated densities, which pull one way, and of the table of the jet vertices.
double ColliderProcess::error_floor(const PointSpec& spec, const ChainTotals& /*totals*/) const {
  const double densities = 2 * spec.collider->tables->relative_error();
  constexpr double vertices = 1e-4;
  return std::sqrt(densities * densities + vertices * vertices);
}

void ColliderProcess::warn_of_model(const PointSpec& spec, PointSummary& point) const {
  if (has_no_room(spec)) {
    point.warnings.emplace_back(
        "collider.sqrt_s and collider.y_max leave no room for two jets at this Y, so the cross section is "
        "zero");
    return;
  }
  if (const int flavours = spec.collider->set.flavours; flavours < 5) {
    point.warnings.push_back(
        fmt::format("{} has NumFlavors: {}, so cross_section is that of a scheme with {} flavours",
                    spec.collider->pdf, flavours, flavours));
  }
  // With a running coupling, mu is a parameter of the model.
  const DijetCuts& cuts = spec.model.dijet.value();
  if (spec.model.alpha_s && spec.collider->energy == EnergyRule::all &&
      100 * spec.model.mu > std::min(cuts.k_min, cuts.k_min_b) * (1 + 1e-12)) {
    point.warnings.emplace_back(
        "cross_section depends on model.mu linearly when all energy counts, by about 5% a GeV for jets of "
        "35 GeV; take a mu of process.k_min/1000");
  }
  DijetProcess::warn_of_model(spec, point);
}

/// Each point has its own bin, and so its own solution.
void ColliderProcess::solve(std::span<const PointSpec> series, std::span<PointSummary> points) const {
  for (std::size_t i = 0; i < points.size(); ++i) {
    const PointSpec& spec = series[i];
    const std::vector<SolvedPoint> solved = solve_collider(spec.model, spec.collider.value(), spec.Y);
    set_solved_results(spec.model, solved.front(), points[i]);
    std::vector<ResultTable> variations = points[i].rows("variations");
    for (std::size_t row = 0; row < variations.size(); ++row) {
      variations[row].set("cross_section", solved.at(row + 1).total);
      set_solved_moments(solved[row + 1], variations[row]);
    }
    points[i].set("variations", variations);
    set_scale_band(points[i]);
  }
}

const Process& collider_process() {
  static const ColliderProcess process;
  return process;
}

}  // namespace bfkl
