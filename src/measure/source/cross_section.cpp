#include "measure/source/cross_section.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "core/portable_math.hpp"
#include "measure/observables/signs.hpp"

namespace bfkl {
namespace {

constexpr std::array<Result, 5> acceptance_results{{
    {"acceptance.accepted", ResultKind::count, "von Neumann acceptances", "1", {}, "accepted"},
    {"acceptance.total", ResultKind::count, "von Neumann trials", "1", {}, "total"},
    {"acceptance.ratio",
     ResultKind::number,
     "acceptances over trials",
     "1",
     {.heading = "accepted", .format = "{1:.1f}%"}},
    {"acceptance.bound", ResultKind::number, "von Neumann bound", main_units, {}, "bound"},
    {"acceptance.sigma", ResultKind::estimate, "the cross section from the acceptance ratio", main_units},
}};

}  // namespace

MaybeEstimate in_physical_units(const RatioSums& weight, double log_bound) {
  const double bound = portable::exp(log_bound);
  const MaybeEstimate mean = weight.estimate();
  if (!mean || weight.aa == 0 || !std::isnormal(bound)) return std::nullopt;
  return Estimate{mean->value * bound, mean->error * bound};
}

void summarise_acceptance(const PointSpec& spec, const ChainTotals& totals, PointSummary& point) {
  point.declare(acceptance_results);
  point.set("acceptance.accepted", totals.accepted);
  point.set("acceptance.total", totals.offered);
  point.set("acceptance.sigma", in_physical_units(totals.accepted_weight, totals.log_bound));
  if (totals.offered == 0) return;
  point.set("acceptance.ratio", static_cast<double>(totals.accepted) / static_cast<double>(totals.offered));
  const double bound = portable::exp(totals.log_bound);
  if (spec.trials.weighted && totals.weight.aa > 0 && std::isnormal(bound))
    point.set("acceptance.bound", bound);
}

double sum_of_magnitudes(const ChainTotals& totals, const Tallies& tallies) {
  return totals.weight.a + 2 * negative_weight(tallies);
}

double mean_sign(const ChainTotals& totals, const Tallies& tallies) {
  return negative_weight(tallies) > 0 ? totals.weight.a / sum_of_magnitudes(totals, tallies) : 1;
}

MaybeEstimate widened(const MaybeEstimate& estimate, double relative, double scale) {
  if (!estimate) return estimate;
  // In units of the larger term, since the squares may be outside the range of a double.
  const double rounding = relative * (std::abs(estimate->value) + scale);
  const double larger = std::max(estimate->error, rounding);
  if (larger == 0) return estimate;
  const double ratio = std::min(estimate->error, rounding) / larger;
  return Estimate{estimate->value, larger * std::sqrt(1 + ratio * ratio)};
}

void widen(ResultTable& table, std::initializer_list<std::string_view> names, double relative) {
  for (const std::string_view name : names) table.set(name, widened(table.estimate(name), relative));
}

void add_error_floor(double relative, std::string_view cause, PointSummary& point) {
  widen(point, {point.main, "acceptance.sigma"}, relative);
  const MaybeEstimate& main = point.estimate(point.main);
  if (!main || !(main->error < std::numbers::sqrt2 * relative * std::abs(main->value))) return;
  point.warnings.push_back(
      fmt::format("{}, about {:.0e} of {}, is most of its error; more samples will not lower it", cause,
                  relative, point.main));
}

}  // namespace bfkl
