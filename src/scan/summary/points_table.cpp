#include "scan/summary/points_table.hpp"

#include <limits>
#include <optional>
#include <utility>

#include "scan/input/keys.hpp"
#include "scan/summary/text_table.hpp"

namespace bfkl {
namespace {

constexpr double no_number = std::numeric_limits<double>::quiet_NaN();

struct Row {
  const PointSpec& spec;
  const PointSummary& point;
};

struct PointsTable {
  template <class Cell>
  void add(const std::string& name, const std::string& units, const std::string& description,
           const std::function<Cell(Row)>& cell_of) const {
    std::vector<Cell> cells(specs.size());
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = cell_of({specs[i], points[i]});
    take({name, units, description, std::move(cells)});
  }

  std::span<const PointSpec> specs;
  std::span<const PointSummary> points;
  const std::function<void(const PointColumn&)>& take;
};

/// A word among numbers is NaN.
void add_key(const PointsTable& table, const input::Key& key) {
  const std::string column(key.label.column);
  const std::string units(key.label.units.empty() ? "1" : key.label.units);
  if (key.field.domain.numbers) {
    table.add<double>(column, units, std::string(key.name), [&](Row row) {
      return key.applies(row.spec) ? input::number_in(key.field.get(row.spec)).value_or(no_number)
                                   : no_number;
    });
    return;
  }
  table.add<std::string>(column, "1", std::string(key.name), [&](Row row) -> std::string {
    if (!key.applies(row.spec)) return "";
    return key.cell ? key.cell(row.spec) : std::get<std::string>(key.field.get(row.spec));
  });
}

/// A scalar has a column, and an estimate's error another. Curves are only in the JSON summary.
void add_result(const PointsTable& table, const Result& result, const std::string& units) {
  const std::string column = column_of(result);
  const std::string description(result.description);
  if (result.kind == ResultKind::estimate) {
    const auto estimate = [&](Row row) {
      return row.point.estimate(result.name).value_or(Estimate{no_number, no_number});
    };
    table.add<double>(column, units, description, [&](Row row) { return estimate(row).value; });
    table.add<double>(column + "_error", units, "one standard deviation of " + column,
                      [&](Row row) { return estimate(row).error; });
  } else if (result.kind == ResultKind::number) {
    table.add<double>(column, units, description,
                      [&](Row row) { return row.point.number(result.name).value_or(no_number); });
  } else if (result.kind == ResultKind::flag) {
    table.add<double>(column, units, description + ": 1, 0 or NaN", [&](Row row) {
      return std::optional<double>(row.point.flag(result.name)).value_or(no_number);
    });
  } else if (result.kind == ResultKind::count) {
    table.add<std::uint64_t>(column, units, description,
                             [&](Row row) { return row.point.count(result.name).value_or(0); });
  }
}

}  // namespace

void for_each_point_column(std::span<const PointSpec> specs, const Summary& summary,
                           const std::function<void(const PointColumn&)>& take) {
  using Truth = PointColumn::Truth;
  const PointsTable table{specs, summary.points, take};
  for (const input::Key& key : input::all_keys()) {
    if (key.is_axis() && !key.label.column.empty()) add_key(table, key);
  }
  table.add<Truth>("alpha_from_pdf", "1", "whether the coupling is that of the parton densities",
                   [](Row row) { return row.point.alpha_from_pdf; });
  table.add<Truth>("running", "1", "whether the coupling runs",
                   [](Row row) { return !row.spec.model.alpha_s; });
  table.add<double>("Y", "1", "rapidity span", [](Row row) { return row.spec.Y; });
  table.add<std::string>("method", "1", "sampler.method, or solver", [&](Row) { return summary.method; });
  table.add<std::string>("settings", "1", "the scanned keys but alpha_s and Y",
                         [](Row row) { return settings_text(row.point.settings); });
  table.add<Truth>("added", "1", "whether the run added the point for the intercept",
                   [](Row row) { return row.point.added; });
  table.add<std::uint64_t>("chains", "1", "merged chains", [](Row row) { return row.point.chains; });
  for (const auto& [result, value] : summary.points.at(0).entries())
    add_result(table, *result, std::string(common_units(*result, summary.points)));
}

}  // namespace bfkl
