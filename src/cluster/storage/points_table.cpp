#include "cluster/storage/points_table.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "cluster/storage/layout.hpp"
#include "scan/input/keys.hpp"
#include "scan/summary/text_table.hpp"

namespace bfkl {
namespace {

using MaybeReal = std::optional<double>;

struct PointRow {
  PointSpec spec;
  const PointSummary& point;
};
using Row = const PointRow&;

class PointsTable {
 public:
  template <class Value>
  using Cell = std::function<Value(Row)>;

  PointsTable(hid_t file, const Catalog& catalog, const Summary& summary) : file_(file) {
    h5::create_group(file, "points");
    for (std::size_t i = 0; i < summary.points.size(); ++i)
      rows_.push_back({catalog.spec(i), summary.points[i]});
  }

  template <class Value>
  void add(const h5::Column& column, const Cell<Value>& cell) const {
    std::vector<Value> values;
    values.reserve(rows_.size());
    for (Row row : rows_) values.push_back(cell(row));
    const h5::Column stored{"points/" + column.path, column.type, column.units, column.description};
    h5::Handle dataset;
    std::vector<std::string_view> parts{column.path};
    if constexpr (std::is_same_v<Value, std::string>) {
      dataset = h5::write_texts(file_, stored, {values.begin(), values.end()});
      parts.insert(parts.end(), values.begin(), values.end());
    } else {
      dataset = h5::create_dataset(file_, stored, values.size());
      h5::write_rows(dataset, column.type, 0, values.size(), values.data());
      parts.emplace_back(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value));
    }
    h5::write_attribute(dataset, "checksum", chained_checksum(parts));
    dataset.close();
  }

  void real(const std::string& name, const std::string& units, const std::string& description,
            const Cell<MaybeReal>& cell) const {
    add<double>({name, h5::Type::real, units, description},
                [&](Row row) { return cell(row).value_or(std::numeric_limits<double>::quiet_NaN()); });
  }

  void text(const std::string& name, const std::string& description, const Cell<std::string>& cell) const {
    add<std::string>({name, h5::Type::text, "1", description}, cell);
  }

 private:
  hid_t file_;
  std::vector<PointRow> rows_;
};

/// NaN or an empty text where the key does not apply. A word among numbers is NaN too.
void add_key(const PointsTable& table, const input::Key& key) {
  const std::string column(key.label.column);
  if (key.field.domain.numbers) {
    table.real(column, key.label.units.empty() ? "1" : std::string(key.label.units), std::string(key.name),
               [&](Row row) {
                 return key.applies(row.spec) ? input::number_in(key.field.get(row.spec)) : std::nullopt;
               });
    return;
  }
  table.text(column, std::string(key.name), [&](Row row) -> std::string {
    if (!key.applies(row.spec)) return "";
    return key.cell ? key.cell(row.spec) : std::get<std::string>(key.field.get(row.spec));
  });
}

/// A scalar has a column, and an estimate's error another. Curves are only in the JSON summary.
void add_result(const PointsTable& table, const Result& result, const std::string& units) {
  const std::string column = column_of(result);
  const std::string description(result.description);
  if (result.kind == ResultKind::estimate) {
    const auto part = [&](double Estimate::*member) {
      return [&result, member](Row row) {
        const MaybeEstimate& found = row.point.estimate(result.name);
        return found ? MaybeReal(*found.*member) : std::nullopt;
      };
    };
    table.real(column, units, description, part(&Estimate::value));
    table.real(column + "_error", units, "one standard deviation of " + column, part(&Estimate::error));
  } else if (result.kind == ResultKind::number) {
    table.real(column, units, description, [&](Row row) { return row.point.number(result.name); });
  } else if (result.kind == ResultKind::flag) {
    table.real(column, units, description + ": 1, 0 or NaN",
               [&](Row row) { return MaybeReal(row.point.flag(result.name)); });
  } else if (result.kind == ResultKind::count) {
    table.add<std::uint64_t>({column, h5::Type::integer, units, description},
                             [&](Row row) { return row.point.count(result.name).value_or(0); });
  }
}

}  // namespace

void write_points_table(hid_t file, const Catalog& catalog, const Summary& summary) {
  const PointsTable table(file, catalog, summary);
  for (const input::Key& key : input::all_keys()) {
    if (key.is_axis() && !key.label.column.empty()) add_key(table, key);
  }
  table.add<std::int8_t>(
      {"alpha_from_pdf", h5::Type::boolean, "1", "whether the coupling is that of the parton densities"},
      [](Row row) { return row.point.alpha_from_pdf; });
  table.add<std::int8_t>({"running", h5::Type::boolean, "1", "whether the coupling runs"},
                         [](Row row) { return !row.spec.model.alpha_s; });
  table.real("Y", "1", "rapidity span", [](Row row) { return row.spec.Y; });
  table.text("method", "sampler.method, or solver", [&](Row) { return summary.method; });
  table.text("settings", "the scanned keys but alpha_s and Y",
             [](Row row) { return settings_text(row.point.settings); });
  table.add<std::int8_t>(
      {"added", h5::Type::boolean, "1", "whether the run added the point for the intercept"},
      [](Row row) { return row.point.added; });
  table.add<std::uint64_t>({"chains", h5::Type::integer, "1", "merged chains"},
                           [](Row row) { return row.point.chains; });
  for (const auto& [result, value] : summary.points.at(0).entries())
    add_result(table, *result, std::string(common_units(*result, summary.points)));
}

}  // namespace bfkl
