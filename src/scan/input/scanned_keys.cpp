#include "scan/input/scanned_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <string>
#include <unordered_map>

#include "scan/input/axis.hpp"

namespace bfkl {
namespace {

using Shown = decltype(AxisValue::value);

/// The values that one key takes.
struct KeyColumn {
  const input::Key* key = nullptr;
  std::vector<Shown> values;                       ///< in the order of first appearance
  std::vector<std::optional<std::size_t>> series;  ///< each one's value; empty where the key does not apply
};

/// A table goes by its label. Its number stands in for a missing label, and tells equal ones apart.
std::string table_name(const SeriesSource& source, const KeyColumn& column) {
  const input::Value& typed = source.config->value(*source.config->axis(column.key->name), source.series);
  const std::string& label = std::get<input::LabelledTable>(typed).label;
  if (!label.empty() && std::ranges::count(column.values, Shown(label)) == 0) return label;
  return fmt::format("{}#{}", label, column.values.size() + 1);
}

KeyColumn column_of(const input::Key& key, const std::vector<SeriesSource>& sources) {
  KeyColumn column{&key, {}, {}};
  std::unordered_map<std::string, std::size_t> seen;
  for (const SeriesSource& source : sources) {
    const PointSpec spec = source.spec();
    column.series.emplace_back();
    if (!key.applies(spec)) continue;
    const input::Value value = key.field.get(spec);
    const auto [found, is_new] = seen.emplace(input::value_text(value), seen.size());
    column.series.back() = found->second;
    if (!is_new) continue;
    const auto* word = std::get_if<std::string>(&value);
    const auto* number = std::get_if<double>(&value);
    column.values.push_back(number ? Shown(*number) : word ? *word : table_name(source, column));
  }
  return column;
}

bool only_follows(const input::Key& key, const std::vector<SeriesSource>& sources) {
  return !key.follows.empty() && std::ranges::all_of(sources, [&](const SeriesSource& source) {
    const PointSpec spec = source.spec();
    return !key.applies(spec) || key.field.get(spec) == input::key_named(key.follows).field.get(spec);
  });
}

/// alpha_s, then the others by name.
std::vector<KeyColumn> scanned_columns(const std::vector<Config>& inputs,
                                       const std::vector<SeriesSource>& sources) {
  std::vector<KeyColumn> columns;
  for (const input::Key& key : input::all_keys()) {
    const bool is_scanned = std::ranges::any_of(inputs, [&](const Config& config) {
      return config.axis(key.name) != nullptr && config.axis(key.name)->scanned;
    });
    if (!is_scanned && (!key.is_axis() || inputs.size() == 1 || only_follows(key, sources))) continue;
    KeyColumn column = column_of(key, sources);
    if (is_scanned || column.values.size() > 1) columns.push_back(std::move(column));
  }
  std::sort(columns.begin() + 1, columns.end(),
            [](const KeyColumn& a, const KeyColumn& b) { return a.key->name < b.key->name; });
  return columns;
}

}  // namespace

std::vector<SeriesName> name_series(const std::vector<Config>& inputs,
                                    const std::vector<SeriesSource>& sources) {
  const std::vector<KeyColumn> columns = scanned_columns(inputs, sources);
  std::vector<std::size_t> order(sources.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) {
    for (const KeyColumn& column : columns) {
      const std::size_t first = column.series[a].value_or(0);
      const std::size_t second = column.series[b].value_or(0);
      if (first != second) return first < second;
    }
    return false;
  });
  std::vector<SeriesName> names(sources.size());
  for (std::size_t position = 0; position < order.size(); ++position) {
    SeriesName& name = names[order[position]];
    name.position = position;
    for (const KeyColumn& column : std::span(columns).subspan(1)) {
      if (const auto value = column.series[order[position]])
        name.settings.push_back({std::string(column.key->name), column.values[*value]});
    }
  }
  return names;
}

}  // namespace bfkl
