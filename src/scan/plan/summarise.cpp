#include "scan/plan/summarise.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <type_traits>
#include <utility>

#include "processes/list.hpp"
#include "scan/input/keys.hpp"
#include "scan/summary/intercepts.hpp"
#include "scan/summary/summary_json.hpp"

namespace bfkl {
namespace {

constexpr std::size_t chains_per_block = 1024;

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

std::span<const Piece> take_block(std::span<const Piece>& pieces, std::size_t point) {
  const std::span<const Piece> from = pieces;
  for (std::size_t chains = 0; chains < chains_per_block && !pieces.empty() && pieces.front().point == point;
       ++chains)
    take_chain(pieces);
  return from.first(from.size() - pieces.size());
}

PointReducer reduce_block(const Catalog& catalog, std::size_t point, std::span<const Piece> block,
                          const StateReader& read_state) {
  PointReducer reducer(catalog.spec(point));
  while (!block.empty()) reducer.add(read_state(take_chain(block).back()));
  return reducer;
}

PointSummary summarise_point(const Catalog& catalog, std::size_t point, const PointReducer& chains,
                             bool complete) {
  PointSummary summary = chains.summary(catalog.points[point].added);
  summary.settings = catalog.series[catalog.points[point].series].settings;
  const std::optional<double> precision = catalog.points[point].precision;
  if (!complete || !precision) return summary;
  const std::optional<double> error = relative_error(catalog.spec(point), chains.totals());
  if (!(error && *error <= *precision)) {
    summary.warnings.push_back(
        fmt::format("scan.precision = {} was not reached: the relative error is {} after {} chains; raise "
                    "scan.max_chains",
                    *precision, error ? fmt::format("{:.2g}", *error) : "unknown", summary.chains));
  }
  return summary;
}

SummaryBuilder::SummaryBuilder(const Catalog& catalog, bool complete) : catalog_(catalog) {
  summary_.complete = complete;
  summary_.points.reserve(catalog.points.size());
}

void SummaryBuilder::add(PointSummary point) {
  const std::string json = point_json(point);
  for (std::size_t i = 0; i < point.entries().size(); ++i) {
    std::visit(
        [&]<class Value>(const Value& /*held*/) {
          if constexpr (!std::is_trivially_copyable_v<Value>) point.set_value(i, Value());
        },
        point.entries()[i].value);
  }
  add(point, json);  // the copy has no spare capacity
}

void SummaryBuilder::add(PointSummary point, const std::string& json) {
  // Room that is never used costs nothing, while a string that grows is held twice.
  if (summary_.points.empty()) summary_.points_json.reserve(2 * json.size() * catalog_.points.size());
  append_json_row(summary_.points_json, json);
  summary_.points.push_back(std::move(point));
}

Summary SummaryBuilder::finish() {
  const PointSpec first = catalog_.spec(0);
  summary_.method = first.process.method;
  summary_.has_cut = input::key_named("sampler.q_max").applies(first);
  if (summary_.has_cut) summary_.q_max = first.q_max;
  const std::optional<FitRange> range = common_fit_range(catalog_, summary_);
  warn_of_mixed_algorithms(catalog_.pieces, summary_);
  for (const CatalogSeries& series : catalog_.series) {
    const PointSpec spec = catalog_.spec(series.first_point);
    if (spec.q_max != first.q_max) summary_.q_max.reset();
    const std::optional<Growth> growth = process_of(spec).growth(spec);
    if (!growth) continue;
    const auto points = std::span(summary_.points).subspan(series.first_point, series.points);
    InterceptSummary& intercept = summary_.intercepts.emplace_back(fit_intercepts(*growth, points, range));
    if (summary_.complete && has_intercept(spec.model))
      warn_of_missed_precision(catalog_, series, points, intercept);
  }
  return std::move(summary_);
}

Summary summarise(const Catalog& catalog, const StateReader& read_state, bool complete) {
  SummaryBuilder builder(catalog, complete);
  std::span<const Piece> pieces = catalog.pieces;
  for (std::size_t point = 0; point < catalog.points.size(); ++point) {
    PointReducer sum = reduce_block(catalog, point, take_block(pieces, point), read_state);
    for (std::span<const Piece> block; !(block = take_block(pieces, point)).empty();) {
      const PointReducer part = reduce_block(catalog, point, block, read_state);
      sum.add(part.sum(), part.chains());
    }
    builder.add(summarise_point(catalog, point, sum, complete));
  }
  return builder.finish();
}

}  // namespace bfkl
