#include "python/bind_solver.hpp"

#include <pybind11/stl.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <tuple>
#include <variant>
#include <vector>

#include "scan/input/keys.hpp"
#include "scan/input/reader.hpp"
#include "scan/input/scanned_keys.hpp"
#include "scan/summary/solve.hpp"
#include "scan/summary/summary_json.hpp"

namespace bfkl {
namespace {

/// A row of /points. What does not apply is None.
using PointCells =
    std::map<std::string, std::variant<std::monostate, bool, std::uint64_t, double, std::string>>;

void add_keys(const PointSpec& spec, PointCells& cells) {
  for (const input::Key& key : input::all_keys()) {
    if (!key.is_axis() || key.label.column.empty()) continue;
    auto& cell = cells[std::string(key.label.column)];
    if (!key.applies(spec)) continue;
    if (!key.field.domain.numbers) {
      cell = key.cell ? key.cell(spec) : std::get<std::string>(key.field.get(spec));
    } else if (const std::optional<double> number = input::number_in(key.field.get(spec))) {
      cell = *number;
    }
  }
}

void add_results(const PointSummary& point, PointCells& cells) {
  const auto add = [&](const std::string& column, const auto& held) {
    cells[column] = {};
    if (held) cells[column] = *held;
  };
  for (const auto& [result, value] : point.entries()) {
    const std::string column = column_of(*result);
    if (result->kind == ResultKind::estimate) {
      const MaybeEstimate& found = point.estimate(result->name);
      const bool finite = found && std::isfinite(found->value) && std::isfinite(found->error);
      add(column, finite ? std::optional(found->value) : std::nullopt);
      add(column + "_error", finite ? std::optional(found->error) : std::nullopt);
    }
    if (result->kind == ResultKind::number) add(column, point.number(result->name));
    if (result->kind == ResultKind::flag) add(column, point.flag(result->name));
    if (result->kind == ResultKind::count) cells[column] = point.count(result->name).value_or(0);
  }
}

/// The summary has its series in the order of their names.
std::vector<PointCells> rows_of(const Config& config, const Summary& summary) {
  std::vector<SeriesSource> sources(config.series_count());
  for (std::size_t series = 0; series < sources.size(); ++series) sources[series] = {&config, series};
  const std::vector<SeriesName> names = name_series({config}, sources);
  std::ranges::sort(sources, {}, [&](const SeriesSource& source) { return names[source.series].position; });
  std::vector<PointCells> rows(summary.points.size());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const std::size_t typed = sources[row / config.Y.size()].series * config.Y.size() + row % config.Y.size();
    const PointSummary& point = summary.points.at(row);
    rows[row] = {{"Y", point.Y},
                 {"method", summary.method},
                 {"running", !point.alpha_s},
                 {"alpha_from_pdf", point.alpha_from_pdf},
                 {"added", point.added},
                 {"chains", point.chains}};
    add_keys(config.point(typed), rows[row]);
    add_results(point, rows[row]);
  }
  return rows;
}

/// The summary's JSON, the input with its defaults, and the rows that a file's /points would have.
auto solve_text(const std::string& text, const std::string& name) {
  const Config config = parse_input(text, name, {}, InputUse::solving);
  const pybind11::gil_scoped_release released;
  const Summary summary = solve(config);
  return std::tuple(summary_json(summary, ""), resolved_toml(config, InputUse::solving),
                    rows_of(config, summary));
}

}  // namespace

void bind_solver(pybind11::module_& module) {
  module.def("solve", &solve_text);
}

}  // namespace bfkl
