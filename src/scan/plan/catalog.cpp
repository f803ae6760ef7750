#include "scan/plan/catalog.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "scan/summary/intercepts.hpp"
#include "scan/summary/point_reducer.hpp"

namespace bfkl {
namespace {

PointSummary summarise_point(const Catalog& catalog, std::size_t point, std::span<const Piece>& pieces,
                             const StateReader& read_state, bool complete) {
  PointReducer reducer(catalog.spec(point));
  ChainTotals totals;
  while (!pieces.empty() && pieces.front().point == point) {
    const ChainState state = read_state(take_chain(pieces).back());
    reducer.add(state);
    merge_totals(totals, state.totals);
  }
  PointSummary summary = reducer.summary();
  const std::optional<double> precision = catalog.points[point].precision;
  const std::optional<double> error = relative_error(catalog.spec(point), totals);
  if (complete && precision && !(error && *error <= *precision)) {
    summary.warnings.push_back(
        fmt::format("scan.precision = {} was not reached: the relative error is {} after {} chains; raise "
                    "scan.max_chains",
                    *precision, error ? fmt::format("{:.2g}", *error) : "unknown", summary.chains));
  }
  return summary;
}

}  // namespace

Catalog::Catalog(std::vector<Config> runs) : inputs(std::move(runs)) {
  std::map<std::optional<double>, std::size_t> coupling_order;
  std::map<std::pair<std::size_t, double>, CatalogPoint> ordered;
  for (std::size_t input = 0; input < inputs.size(); ++input) {
    const Config& config = inputs[input];
    for (const std::optional<double>& alpha_s : config.alpha_s) {
      const std::size_t coupling = coupling_order.emplace(alpha_s, coupling_order.size()).first->second;
      for (const double Y : config.Y) {
        CatalogPoint& point =
            ordered.emplace(std::pair(coupling, Y), CatalogPoint{alpha_s, Y, input, {}}).first->second;
        if (config.common.samples > inputs[point.input].common.samples) point.input = input;
        if (config.precision) point.precision = std::min(*config.precision, point.precision.value_or(1e300));
      }
    }
  }
  for (const auto& entry : ordered) points.push_back(entry.second);
}

PointSpec Catalog::spec(std::size_t point) const {
  PointSpec result = inputs[points[point].input].common;
  result.model.alpha_s = points[point].alpha_s;
  result.Y = points[point].Y;
  return result;
}

std::vector<std::uint32_t> Catalog::numbers_of(const Catalog& other) const {
  std::map<std::pair<std::optional<double>, double>, std::uint32_t> here;
  for (std::uint32_t i = 0; i < points.size(); ++i)
    here.emplace(std::pair(points[i].alpha_s, points[i].Y), i);
  std::vector<std::uint32_t> numbers;
  numbers.reserve(other.points.size());
  for (const CatalogPoint& point : other.points) numbers.push_back(here.at({point.alpha_s, point.Y}));
  return numbers;
}

Summary summarise(const Catalog& catalog, const StateReader& read_state, bool complete) {
  const Config& first = catalog.inputs.front();
  const bool paper = first.common.method == Method::paper;
  Summary summary;
  summary.method = paper ? "paper" : "exact";
  if (paper) summary.q_max = first.common.q_max;
  summary.complete = complete;
  std::span<const Piece> pieces = catalog.pieces;
  for (std::size_t point = 0; point < catalog.points.size(); ++point) {
    summary.points.push_back(summarise_point(catalog, point, pieces, read_state, complete));
  }

  const bool one_range = std::all_of(catalog.inputs.begin(), catalog.inputs.end(),
                                     [&](const Config& input) { return input.fit_Y == first.fit_Y; });
  if (!one_range) {
    summary.warnings.emplace_back(
        "the runs differ in analysis.fit_Y, so the fits use every Y; choose with --set analysis.fit_Y=[A,B]");
  }
  // Only an input with the running coupling knows its parameters.
  const auto running = std::find_if(catalog.points.begin(), catalog.points.end(),
                                    [](const CatalogPoint& point) { return !point.alpha_s; });
  const PointSpec& common = (running == catalog.points.end() ? first : catalog.inputs[running->input]).common;
  summary.intercepts = fit_intercepts(common, summary.points, one_range ? first.fit_Y : std::nullopt);
  return summary;
}

}  // namespace bfkl
