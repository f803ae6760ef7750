#include "scan/summary/point_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "measure/observables/ladder_tally.hpp"
#include "measure/observables/signs.hpp"
#include "physics/ends.hpp"

namespace bfkl {
namespace {

constexpr double fewest_ladders = 200;
constexpr double fewest_batches = 10;

/// Above this share of the squared weights' own variance, a few ladders decide the error.
constexpr double largest_variance_of_variance = 0.02;

/// A guide that leaves weights this uneven may also have missed a part of the ladders altogether.
constexpr double largest_relative_variance = 20;

/// Warns of every estimate of the point.
void doubt(PointSummary& point, const std::string& cause, const std::string& advice) {
  std::string names;
  for (const auto& [result, value] : point.entries()) {
    const auto* estimate = std::get_if<MaybeEstimate>(&value);
    if (estimate && *estimate) names += std::string(result->name) + ", ";
  }
  point.warnings.push_back(fmt::format("{}; {}. This casts doubt on the errors of {}every curve", cause,
                                       advice, names.empty() ? "" : names + "and "));
  point.unreliable = true;
}

double sum_of_magnitudes(const ChainTotals& totals, const Tallies& tallies) {
  return totals.weight.a + 2 * negative_weight(tallies);
}

void check_exact_weights(const ChainTotals& totals, const Tallies& tallies, PointSummary& point) {
  const RatioSums& weight = totals.weight;
  const double magnitudes = sum_of_magnitudes(totals, tallies);
  if (weight.aa * weight.b > (1 + largest_relative_variance) * magnitudes * magnitudes) {
    doubt(point, "the weights are very uneven",
          "raise scan.samples until two seeds agree, and compare with `bfklmpi solve`");
  } else if (totals.weight_fourths > largest_variance_of_variance * weight.aa * weight.aa) {
    doubt(point, "a few large weights dominate", "raise scan.samples or scan.chains");
  }
}

}  // namespace

double mean_sign(const ChainTotals& totals, const Tallies& tallies) {
  return negative_weight(tallies) > 0 ? totals.weight.a / sum_of_magnitudes(totals, tallies) : 1;
}

void warn_of_sampling(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                      PointSummary& point) {
  if (totals.trials == 0) return;
  const double ladders = point.number("effective_ladders").value_or(0);
  const bool too_few = ladders < fewest_ladders || effective_batches(tallies) < fewest_batches;
  const bool exact = spec.method == Method::exact;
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
  if (totals.weight.estimate() && !point.estimate(point.main)) {
    point.warnings.push_back(
        fmt::format("no {}: at about exp({:.0f}) it is outside the range of a double; lower "
                    "model.dy_min or bring the ends nearer to model.mu",
                    point.main, totals.log_bound));
    point.unreliable = true;
  }
}

void warn_of_model(const Model& model, PointSummary& point) {
  constexpr double far_above_mu = 10;
  const Ends ends = ends_of(model);
  if (model.dy_min == 0 || std::max(ends.q_a, ends.q_b) <= far_above_mu * model.mu) return;
  point.warnings.emplace_back(
      "model.dy_min is not infrared safe: it forbids emissions but keeps their virtual terms, so with ends "
      "this "
      "far above model.mu the cross section varies as a power of mu. It is not the rapidity veto of the "
      "literature; model.constraint = \"collinear\" is infrared safe");
}

}  // namespace bfkl
