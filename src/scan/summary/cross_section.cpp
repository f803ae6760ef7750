#include "scan/summary/cross_section.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/assert.hpp"
#include "core/portable_math.hpp"
#include "physics/ends.hpp"

namespace bfkl {
namespace {

constexpr std::array<Result, 9> cross_sections{{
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
    {"green", ResultKind::estimate, "the Green function between fixed ends", "GeV^-2", {"G [GeV^-2]"}},
    {"convolution",
     ResultKind::estimate,
     "of the Green function with two impact factors",
     "GeV^-2",
     {"convolution [GeV^-2]"}},
    {"ratio_to_born",
     ResultKind::estimate,
     "the cross section of free ends over its value at Y = 0",
     "1",
     {"ratio_to_born"}},
    {"sigma", ResultKind::estimate, "method paper: the weight of ladders with a free end", "1", {"sigma"}},
}};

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

void declare_cross_sections(const PointSpec& spec, PointSummary& point) {
  point.declare(cross_sections);
  const Ends ends = ends_of(spec.model);
  BFKL_ASSERT(point.entry(ends.result).result->units == ends.units);
  point.main = spec.method == Method::paper ? "sigma" : spec.collider ? "cross_section" : ends.result;
  if (!spec.collider || !spec.collider->bin) return;
  point.set("Y_low", spec.collider->bin->low);
  point.set("Y_high", spec.collider->bin->high);
}

void set_cross_section(const Model& model, const MaybeEstimate& total, PointSummary& point) {
  point.set(point.main, total);
  if (!total || point.main != "convolution") return;
  const double born = ends_of(model).born();
  if (std::isnormal(born)) {
    point.set("ratio_to_born", Estimate{total->value / born, total->error / std::abs(born)});
  } else {
    point.warnings.emplace_back(
        "no ratio_to_born: the product of the two impact factors integrates to zero, so there is no Born "
        "term");
  }
}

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
  if (spec.method == Method::exact && totals.weight.aa > 0 && std::isnormal(bound))
    point.set("acceptance.bound", bound);
}

}  // namespace bfkl
