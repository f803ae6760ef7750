#include "scan/summary/point_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "measure/observables/ladder_tally.hpp"
#include "processes/list.hpp"

namespace bfkl {
namespace {

constexpr double fewest_ladders = 200;
constexpr double fewest_batches = 10;

/// Above this share of the squared weights' own variance, a few ladders decide the error.
constexpr double largest_variance_of_variance = 0.02;

/// A guide that leaves weights this uneven may also have missed a part of the ladders altogether.
constexpr double largest_relative_variance = 20;

/// An error from N batches is itself uncertain, so that pulls have Student's tails. Small batches are skewed
/// as well: with 36 of 112 trials, one run in 600 had a pull above 4.5 in tests/scan/chain/corners_test.cpp's
/// models.
constexpr double fewest_small_batches = 50;
constexpr std::uint64_t trials_of_a_small_run = 10'000;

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

void doubt(PointSummary& point, const std::string& cause, const std::string& advice) {
  point.warnings.push_back(
      fmt::format("{}; {}. This casts doubt on the errors of {}", cause, advice, result_names(point, false)));
  point.unreliable = true;
}

void check_exact_weights(const ChainTotals& totals, const Tallies& tallies, PointSummary& point) {
  const RatioSums& weight = totals.weight;
  const double magnitudes = sum_of_magnitudes(totals, tallies);
  if (weight.aa * weight.b > (1 + largest_relative_variance) * magnitudes * magnitudes) {
    doubt(point, "the weights are very uneven", "raise scan.samples until two seeds agree");
  } else if (totals.weight_fourths > largest_variance_of_variance * weight.aa * weight.aa) {
    doubt(point, "a few large weights dominate", "raise scan.samples or scan.chains");
  }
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
  const bool too_few = ladders < fewest_ladders || effective_batches(tallies) < fewest_batches;
  const bool exact = spec.trials.weighted;
  if (const double sign = mean_sign(totals, tallies); too_few && std::abs(sign) < 0.5) {
    doubt(point,
          fmt::format("the signs of the weights cancel too far (mean sign {:.2g}, {:.0f} effective ladders)",
                      sign, ladders),
          fmt::format("{}raise scan.samples, or use `bfklmpi solve`",
                      spec.model.kernel == KernelKind::nll
                          ? "take model.kernel = \"nll_resummed\", lower Y or alpha_s, "
                          : "lower Y or alpha_s, "));
  } else if (too_few || (exact && static_cast<double>(totals.accepted) < fewest_ladders)) {
    doubt(point, fmt::format("too few ladders ({:.0f} effective)", ladders),
          "raise scan.samples or scan.chains");
  } else if (exact) {
    check_exact_weights(totals, tallies, point);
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

}  // namespace bfkl
