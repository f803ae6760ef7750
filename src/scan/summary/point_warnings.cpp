#include "scan/summary/point_warnings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include "measure/observables/ladder_tally.hpp"
#include "processes/list.hpp"

namespace bfkl {
namespace {

constexpr double fewest_ladders = 200;
constexpr double fewest_batches = 10;

/// A guide that leaves weights this uneven may also have missed a part of the ladders altogether.
constexpr double largest_relative_variance = 20;

/// An error from N batches is itself uncertain, so that pulls have Student's tails. Small batches are skewed
/// as well: with 36 of 112 trials, one run in 600 had a pull above 4.5 in tests/scan/chain/corners_test.cpp's
/// models.
constexpr double fewest_small_batches = 50;
constexpr std::uint64_t trials_of_a_small_run = 10'000;

/// A shorter run is a first look, and keeps its doubtful numbers beside their warning.
constexpr std::uint64_t trials_of_a_full_run = 100'000;

/// Of the point's estimates and curves; with `means_only`, not of those whose errors come from single trials.
std::string result_names(const PointSummary& point, bool means_only) {
  std::string names;
  for (const auto& [result, value] : point.entries()) {
    const auto* estimate = std::get_if<MaybeEstimate>(&value);
    const bool is_mean =
        result->name != point.main && result->name != "ratio_to_born" && result->name != "acceptance.sigma";
    if (estimate && *estimate && (is_mean || !means_only)) names += std::string(result->name) + ", ";
  }
  if (!point.rows("variations").empty()) names += "variations, ";
  return names + (names.empty() ? "every curve" : "and every curve");
}

void doubt(PointSummary& point, std::string_view cause) {
  point.warnings.push_back(
      fmt::format("{}. This casts doubt on the errors of {}", cause, result_names(point, false)));
  point.unreliable = true;
}

/// Empty if the weights are even enough for their scatter to give the errors.
std::string_view fault_of_weights(const Process& process, const ChainTotals& totals, const Tallies& tallies) {
  const RatioSums& weight = totals.weight;
  const double magnitudes = sum_of_magnitudes(totals, tallies);
  if (weight.aa * weight.b > (1 + largest_relative_variance) * magnitudes * magnitudes)
    return "the weights are very uneven, so the trials may have missed a part of the ladders";
  if (totals.weight_fourths > process.largest_variance_of_variance() * weight.aa * weight.aa)
    return "a few large weights dominate; raise scan.samples or scan.chains";
  return {};
}

}  // namespace

void warn_of_sampling(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                      PointSummary& point) {
  if (totals.trials == 0 || process_of(spec).has_no_room(spec)) return;
  if (totals.weight.aa == 0) {
    point.warnings.push_back(fmt::format(
        "no {}: every trial had the weight zero{}", point.main,
        process_of(spec).parton_set(spec)
            ? ", although the energy leaves some room; the parton densities vanish there, or nearly so"
            : "; raise scan.samples"));
    point.unreliable = true;
    return;
  }
  const double ladders = point.number("effective_ladders").value_or(0);
  const double sign = mean_sign(totals, tallies);
  const bool exact = spec.trials.weighted;
  const std::string_view uneven = exact ? fault_of_weights(process_of(spec), totals, tallies) : "";
  const bool too_few = ladders < fewest_ladders || effective_batches(tallies) < fewest_batches;
  if (!uneven.empty() && totals.trials >= trials_of_a_full_run) {
    point.withhold(uneven, [](std::string_view /*name*/) { return true; });
    point.unreliable = true;
    return;
  }
  if (too_few && std::abs(sign) < 0.5) {
    // The main result is a plain mean over all trials, so its error holds.
    point.warnings.push_back(fmt::format(
        "the signs of the weights cancel too far (mean sign {:.2g}, {:.0f} effective ladders) for a precise "
        "{}; {}lower Y or alpha_s, or raise scan.samples",
        sign, ladders, point.main,
        spec.model.kernel == KernelKind::nll ? "take model.kernel = \"nll_resummed\", " : ""));
    point.unreliable = true;
  } else if (too_few || (exact && static_cast<double>(totals.accepted) < fewest_ladders)) {
    doubt(point,
          fmt::format("too few ladders ({:.0f} effective); raise scan.samples or scan.chains", ladders));
  } else if (!uneven.empty()) {
    doubt(point, uneven);
  }
  // Only the cross section of an added point is asked for.
  if (const double batches = effective_batches(tallies); exact && !point.unreliable && !point.added &&
                                                         batches < fewest_small_batches &&
                                                         totals.trials < trials_of_a_small_run) {
    point.warnings.push_back(fmt::format(
        "only {:.0f} small batches give the errors of {}, so those errors are rough; raise scan.chains",
        batches, result_names(point, true)));
  }
  if (totals.weight.estimate() && !point.estimate(point.main)) {
    point.warnings.push_back(
        fmt::format("no {}: at about exp({:.0f}) it is outside the range of a double; lower "
                    "model.dy_min or bring the ends nearer to model.mu",
                    point.main, totals.log_bound));
    point.unreliable = true;
  }
}

void explain_nulls(PointSummary& point) {
  std::map<std::string_view, std::vector<std::string>> names;
  const auto note = [&](const ResultTable& table, const std::string& prefix) {
    for (const auto& [result, value] : table.entries()) {
      const auto* estimate = std::get_if<MaybeEstimate>(&value);
      if (estimate == nullptr || *estimate || table.reason(result->name).empty()) continue;
      std::vector<std::string>& list = names[table.reason(result->name)];
      const std::string name = prefix + std::string(result->name);
      if (std::ranges::find(list, name) == list.end()) list.push_back(name);
    }
  };
  note(point, "");
  for (const ResultTable& row : point.rows("variations")) note(row, "variations.");
  for (const auto& [reason, list] : names)
    point.warnings.push_back(fmt::format("no {}: {}", fmt::join(list, ", "), reason));
}

}  // namespace bfkl
