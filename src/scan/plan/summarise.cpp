#include "scan/plan/summarise.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "scan/summary/intercepts.hpp"
#include "scan/summary/point_reducer.hpp"
#include "scan/summary/solve.hpp"

namespace bfkl {
namespace {

PointSummary summarise_point(const Catalog& catalog, std::size_t point, std::span<const Piece>& pieces,
                             const StateReader& read_state, bool complete) {
  const PointSpec spec = catalog.spec(point);
  PointReducer reducer(spec);
  ChainTotals totals;
  while (!pieces.empty() && pieces.front().point == point) {
    const ChainState state = read_state(take_chain(pieces).back());
    reducer.add(state);
    merge_totals(totals, state.totals);
  }
  PointSummary summary = reducer.summary(catalog.points[point].added);
  summary.settings = catalog.series[catalog.points[point].series].settings;
  const std::optional<double> precision = catalog.points[point].precision;
  const std::optional<double> error = relative_error(spec, totals);
  if (complete && precision && !(error && *error <= *precision)) {
    summary.warnings.push_back(
        fmt::format("scan.precision = {} was not reached: the relative error is {} after {} chains; raise "
                    "scan.max_chains",
                    *precision, error ? fmt::format("{:.2g}", *error) : "unknown", summary.chains));
  }
  return summary;
}

/// Of the inputs that gave the series a point, the one that asks most of its intercept. Null if none asks.
const CatalogPoint* most_demanding(const Catalog& catalog, const CatalogSeries& series) {
  const auto asked = [&](const CatalogPoint& point) {
    return catalog.inputs[point.input].intercept_precision;
  };
  const CatalogPoint* found = nullptr;
  for (const CatalogPoint& point : std::span(catalog.points).subspan(series.first_point, series.points)) {
    if (asked(point) && (found == nullptr || asked(point) < asked(*found))) found = &point;
  }
  return found;
}

void warn_of_missed_precision(const Catalog& catalog, const CatalogSeries& series,
                              std::span<const PointSummary> points, InterceptSummary& intercept) {
  const CatalogPoint* asking = most_demanding(catalog, series);
  if (asking == nullptr) return;
  const Config& config = catalog.inputs[asking->input];
  const std::optional<InterceptFit>& fit = intercept.asymptotic;
  const double precision = config.intercept_precision.value();
  if (fit && fit->error + fit->systematic.value_or(0) <= precision * std::abs(fit->value)) return;
  intercept.warnings.push_back(
      fmt::format("scan.intercept_precision = {} was not reached: {}", precision,
                  why_rounds_ended(config, config.series_of(asking->index), points)));
}

void warn_of_mixed_algorithms(std::span<const Piece> pieces, Summary& summary) {
  std::map<int, std::size_t> chains;
  while (!pieces.empty()) ++chains[take_chain(pieces).back().algorithm];
  if (chains.size() < 2) return;
  std::vector<std::string> shares;
  shares.reserve(chains.size());
  for (const auto& [version, count] : chains)
    shares.push_back(fmt::format("{} of version {}", count, version));
  summary.warnings.push_back(
      fmt::format("the chains differ in algorithm_version ({}): the merged results hold, but no one version "
                  "gives these bits",
                  fmt::join(shares, ", ")));
}

std::optional<FitRange> common_fit_range(const Catalog& catalog, Summary& summary) {
  const std::optional<FitRange>& range = catalog.inputs.front().fit_Y;
  if (std::ranges::all_of(catalog.inputs, [&](const Config& input) { return input.fit_Y == range; }))
    return range;
  summary.warnings.emplace_back(
      "the runs differ in analysis.fit_Y, so the fits use every Y; choose with --set analysis.fit_Y=[A,B]");
  return std::nullopt;
}

}  // namespace

Summary summarise(const Catalog& catalog, const StateReader& read_state, bool complete) {
  const PointSpec first = catalog.spec(0);
  const bool paper = first.method == Method::paper;
  Summary summary;
  summary.method = paper ? "paper" : "exact";
  if (paper) summary.q_max = first.q_max;
  summary.complete = complete;
  const std::optional<FitRange> range = common_fit_range(catalog, summary);
  warn_of_mixed_algorithms(catalog.pieces, summary);
  std::span<const Piece> pieces = catalog.pieces;
  for (const CatalogSeries& series : catalog.series) {
    for (std::size_t i = 0; i < series.points; ++i)
      summary.points.push_back(
          summarise_point(catalog, series.first_point + i, pieces, read_state, complete));
    const PointSpec spec = catalog.spec(series.first_point);
    if (spec.q_max != first.q_max) summary.q_max.reset();
    const auto points = std::span(summary.points).last(series.points);
    if (spec.collider) continue;
    InterceptSummary& intercept =
        summary.intercepts.emplace_back(fit_intercepts(spec, points, range).front());
    intercept.settings = series.settings;
    if (complete && has_intercept(spec.model)) warn_of_missed_precision(catalog, series, points, intercept);
  }
  return summary;
}

Summary solve(const Catalog& catalog) {
  const Config& config = catalog.inputs.front();
  Summary summary;
  for (const CatalogSeries& series : catalog.series) {
    // At a collider each point has its own bin. Elsewhere one solution serves every Y.
    const std::size_t together = config.common.collider ? 1 : series.points;
    for (std::size_t first = 0; first < series.points; first += together) {
      const auto Y = std::span(config.Y).subspan(first, together);
      Summary solved = solve_scan(catalog.spec(series.first_point + first), {series.alpha_s},
                                  {Y.begin(), Y.end()}, config.fit_Y);
      summary.method = solved.method;
      for (PointSummary& point : solved.points)
        summary.points.emplace_back(std::move(point)).settings = series.settings;
      for (InterceptSummary& fit : solved.intercepts)
        summary.intercepts.emplace_back(std::move(fit)).settings = series.settings;
    }
  }
  return summary;
}

}  // namespace bfkl
