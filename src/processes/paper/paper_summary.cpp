#include "processes/paper/paper_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "measure/observables/move_tally.hpp"
#include "processes/paper/cut_kernel.hpp"
#include "processes/paper/mean_ladder.hpp"
#include "processes/paper/mixing.hpp"
#include "processes/paper/paper_layout.hpp"

namespace bfkl {
namespace {

constexpr std::array<Result, 4> added_results{{
    {"sigma", ResultKind::estimate, "method paper: the weight of ladders with a free end", "1", {"sigma"}},
    {"mean_ladder_sigma", ResultKind::estimate, "method paper: sigma from the mean ladder"},
    {"metropolis.autocorrelation_time",
     ResultKind::number,
     "method paper: in sweeps",
     "1",
     {"autocorrelation [sweeps]", metropolis_section}},
    {"metropolis.r_hat",
     ResultKind::number,
     "method paper: split R-hat",
     "1",
     {"R-hat", metropolis_section, false, "{0:.3f}"}},
}};

/// Reached at about ten autocorrelation times, by which a ladder has forgotten its start.
constexpr double largest_r_hat = 1.2;
constexpr double advised_autocorrelation_times = 20;

constexpr double fewest_populations = 10;
constexpr double least_kept_share = 0.05;

/// The mean-ladder error is that of a logarithm, to first order.
constexpr double largest_mean_ladder_error = 0.3;

std::optional<Mixing> slowest_probe(const PointSpec& spec, const Tallies& tallies) {
  const TraceSchedule schedule(spec.sweeps);
  std::optional<Mixing> slowest;
  for (std::size_t probe = 0; probe < probe_count; ++probe) {
    if (const std::optional<Mixing> mixing = diagnose_mixing(schedule, probe, tallies)) {
      const Mixing other = slowest.value_or(*mixing);
      slowest = {std::max(other.r_hat, mixing->r_hat),
                 std::max(other.autocorrelation_time, mixing->autocorrelation_time)};
    }
  }
  return slowest;
}

void report_mixing(const PointSpec& spec, const Tallies& tallies, PointSummary& point) {
  if (spec.sweeps < TraceSchedule::fewest_sweeps) {
    point.warnings.push_back(fmt::format(
        "the chains have not mixed: sampler.sweeps = {} leaves the ladders near those of step 1, which "
        "biases slope, cos_phi, cos_2phi, cos_3phi and the profiles; raise it (the default is {})",
        spec.sweeps, default_paper_sweeps));
    return;
  }
  const std::optional<Mixing> mixing = slowest_probe(spec, tallies);
  if (!mixing) return;
  point.set("metropolis.r_hat", mixing->r_hat);
  point.set("metropolis.autocorrelation_time", mixing->autocorrelation_time);
  if (mixing->r_hat <= largest_r_hat) return;
  const double advice = std::max(2 * static_cast<double>(spec.sweeps),
                                 advised_autocorrelation_times * mixing->autocorrelation_time);
  point.warnings.push_back(
      fmt::format("the chains have not mixed (split R-hat {:.2f}), so slope, cos_phi, cos_2phi, cos_3phi and "
                  "the profiles "
                  "may be biased; raise sampler.sweeps to {:.0f} or more, or use method \"exact\"",
                  mixing->r_hat, 10 * std::ceil(advice / 10)));
  // Who asks for few sweeps sees what they give. Sweeps change neither sigma nor the number of rungs.
  if (spec.sweeps < default_paper_sweeps) return;
  point.withhold("the chains have not mixed", [](std::string_view name) {
    return !name.ends_with("sigma") && !name.starts_with("multiplicity");
  });
}

void check_populations(const ChainTotals& totals, PointSummary& point) {
  const double deciding = totals.weight.aa * totals.weight.aa / totals.weight_fourths;
  const double populations = totals.weight.b * totals.weight.b / totals.weight.bb;
  // Equal weights of any number decide together; uneven ones leave few that count.
  if (populations >= fewest_populations && !(deciding < fewest_populations / 2)) return;
  point.warnings.emplace_back(
      "sigma rests on too few populations of walkers for a reliable error; raise scan.samples or "
      "scan.chains");
  point.unreliable = true;
}

void check_dropped_ladders(const ChainTotals& totals, const Tallies& tallies, PointSummary& point) {
  const double kept = step_one_ladders(tallies);
  if (kept >= least_kept_share * static_cast<double>(totals.trials)) return;
  point.warnings.push_back(fmt::format(
      "step 1 kept only {:.0f} of {} ladders, as the others end in an interval below model.dy_min; raise "
      "scan.samples, or use method \"exact\"",
      kept, totals.trials));
}

void check_mean_ladder(PointSummary& point) {
  const MaybeEstimate& sigma = point.estimate("mean_ladder_sigma");
  if (!sigma || sigma->error <= largest_mean_ladder_error * sigma->value) return;
  point.set("mean_ladder_sigma",
            JudgedEstimate{{}, "it is known only to within a factor; raise scan.samples or scan.chains"});
}

}  // namespace

std::span<const Result> paper_results() {
  return added_results;
}

void summarise_paper(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                     PointSummary& point) {
  if (totals.trials == 0) return;
  point.set("mean_ladder_sigma",
            mean_ladder_sigma(*shared_cut_kernel(spec.model, spec.q_max), spec.model.dy_min, tallies));
  check_mean_ladder(point);
  report_mixing(spec, tallies, point);
  check_populations(totals, point);
  check_dropped_ladders(totals, tallies, point);
}

}  // namespace bfkl
