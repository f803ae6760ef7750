#include "scan/input/impact_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "scan/input/axis.hpp"
#include "scan/input/encoding.hpp"
#include "scan/input/impact_file.hpp"
#include "scan/input/limits.hpp"
#include "scan/input/text_file.hpp"

namespace bfkl::input {
namespace {

bool is_list(const Node& node) {
  return node.kind == Node::Kind::list;
}

std::vector<Entry> items_of(const Entry& list) {
  if (list.node->items.empty()) refuse(list.place, "the list is empty");
  std::vector<Entry> items;
  items.reserve(list.node->items.size());
  for (const Node& item : list.node->items) items.push_back(list.part(item));
  return items;
}

std::vector<Entry> one_or_many(const Entry& entry) {
  return is_list(*entry.node) ? items_of(entry) : std::vector{entry};
}

bool is_list_of_lists(const Entry& entry) {
  return !entry.node->items.empty() && is_list(entry.node->items.front());
}

std::vector<Entry> columns_of(const Entry& entry) {
  return is_list_of_lists(entry) ? items_of(entry) : std::vector{entry};
}

ImpactTable table_from_columns(const Entry& q, const Entry& phi) {
  for (const Entry& column : {q, phi}) {
    if (!is_list(*column.node)) refuse(column.place, "must be a list of numbers, as in [1, 2, 5]");
  }
  const std::vector<Entry> momenta = items_of(q);
  const std::vector<Entry> factors = items_of(phi);
  if (momenta.size() != factors.size())
    refuse(phi.place, fmt::format("has {} numbers, but q has {}", factors.size(), momenta.size()));
  constexpr Interval any{.least = std::numeric_limits<double>::lowest()};
  std::vector<ImpactRow> rows;
  rows.reserve(momenta.size());
  for (std::size_t i = 0; i < momenta.size(); ++i)
    rows.push_back({momenta[i].number(any), factors[i].number(any), momenta[i].place});
  return ordered_table(rows, q.place);
}

/// One column may serve several tables.
Axis tables_from_columns(const Entry& q, const Entry& phi) {
  const std::vector<Entry> momenta = columns_of(q);
  const std::vector<Entry> factors = columns_of(phi);
  if (momenta.size() > 1 && factors.size() > 1 && momenta.size() != factors.size())
    refuse(phi.place, fmt::format("has {} lists, but q has {}", factors.size(), momenta.size()));
  Axis axis{nullptr, {}, is_list_of_lists(q) || is_list_of_lists(phi)};
  for (std::size_t i = 0; i < std::max(momenta.size(), factors.size()); ++i) {
    axis.values.emplace_back(
        LabelledTable{table_from_columns(momenta[i % momenta.size()], factors[i % factors.size()]), ""});
  }
  return axis;
}

Axis tables_from_files(const Entry& names, const std::filesystem::path& input_name) {
  Axis axis{nullptr, {}, is_list(*names.node)};
  std::multiset<std::string> labels;
  for (const Entry& name : one_or_many(names)) {
    const std::string path = find_file(name.string(), input_name, name.place).string();
    const std::string bytes = read_text_file(path, max_table_bytes, name.place, "cannot read " + path);
    std::string label = as_utf8(without_folders(name.string()));
    labels.insert(label);
    if (labels.count(label) > 1) label += fmt::format(" ({})", labels.count(label));
    axis.values.emplace_back(LabelledTable{parse_impact_file(bytes, path), label});
  }
  return axis;
}

void read_labels(const Entry& entry, Axis& axis) {
  const std::vector<Entry> labels = one_or_many(entry);
  if (labels.size() != axis.values.size())
    refuse(entry.place, fmt::format("must have one name for each table, so {}", axis.values.size()));
  for (std::size_t i = 0; i < labels.size(); ++i)
    std::get<LabelledTable>(axis.values[i]).label = labels[i].string();
}

}  // namespace

void tell_Q_from_q(Entries& entries, const std::string& end) {
  const auto has = [&](const char* key) { return entries.find(end + key) != nullptr; };
  if (has(".photon") && !has(".phi") && has(".q") && !has(".Q")) entries.rename(end + ".q", end + ".Q");
  if (has(".phi") && !has(".photon") && has(".Q") && !has(".q")) entries.rename(end + ".Q", end + ".q");
}

void check_end_is_complete(const Entries& entries, const std::string& end, bool needed) {
  const auto has = [&](const char* key) { return entries.find(end + key) != nullptr; };
  const auto refuse_if = [&](bool wrong, const char* key, const std::string& cause) {
    if (wrong) refuse(entries.blame({end + key}), cause);
  };
  // An end that cannot be a photon has a default of its process's.
  const bool takes_photon = std::ranges::count(all_keys(), end + ".photon", &Key::name) > 0;
  const std::string kinds = std::string(takes_photon ? R"(photon = "T" or "L" with Q, or )" : "") +
                            R"(table = "FILE.csv", or the arrays q and phi)";
  if (!needed) {
    for (const char* key : {".photon", ".Q", ".table", ".q", ".phi", ".label"})
      refuse_if(has(key), key, key_named(end + ".table").applies.otherwise);
    return;
  }
  const bool photon = has(".photon") || has(".Q");
  const bool columns = has(".q") || has(".phi");
  const bool is_missing = !photon && !columns && !has(".table");
  refuse_if(is_missing && takes_photon, "", "is required for impact factors, with " + kinds);
  refuse_if(is_missing && has(".label"), ".label", "has no effect without a table");
  refuse_if(has(".table") && (photon || columns), ".table", "an end takes only one of: " + kinds);
  refuse_if(photon && columns, has(".photon") ? ".photon" : ".Q", "an end takes only one of: " + kinds);
  refuse_if(photon && !has(".photon"), ".photon", R"(is required beside Q, as "T" or "L")");
  refuse_if(photon && !has(".Q"), ".Q", "is required for a photon, as in Q = 10, in GeV");
  refuse_if(photon && has(".label"), ".label", "has no effect with a photon");
  refuse_if(columns && !has(".q"), ".q", "is required beside phi");
  refuse_if(columns && !has(".phi"), ".phi", "is required beside q");
}

Axis read_tables(const Key& key, const Entries& entries, const std::string& end,
                 const std::filesystem::path& input_name) {
  const Entry* files = entries.find(key.name);
  Axis axis = files != nullptr ? tables_from_files(*files, input_name)
                               : tables_from_columns(*entries.find(end + ".q"), *entries.find(end + ".phi"));
  axis.key = &key;
  if (const Entry* labels = entries.find(end + ".label")) read_labels(*labels, axis);
  std::set<std::string> seen;
  for (const Value& value : axis.values) {
    if (seen.insert(value_text(value)).second) continue;
    refuse(entries.blame({end + ".table", end + ".phi"}),
           fmt::format("repeats a point: table {} has the numbers of an earlier one", seen.size() + 1));
  }
  return axis;
}

void check_table_rows(const Config& config, const Entries& entries) {
  std::size_t rows = 0;
  for (const Axis& axis : config.axes) {
    if (!axis.key->field.domain.is_table()) continue;
    for (const Value& value : axis.values) rows += std::get<LabelledTable>(value).table.q.size();
    const Entry* given = entries.find(axis.key->name);
    if (given == nullptr || rows <= max_table_rows) continue;
    refuse(given->place, "the tables have more than 20,000 rows in all; thin them out");
  }
}

std::vector<Setting> table_settings(const Axis& axis) {
  std::vector<std::string> momenta;
  std::vector<std::string> factors;
  std::vector<std::string> labels;
  for (const Value& value : axis.values) {
    const auto& [table, label] = std::get<LabelledTable>(value);
    momenta.push_back(fmt::format("[{}]", fmt::join(table.q, ", ")));
    factors.push_back(fmt::format("[{}]", fmt::join(table.phi, ", ")));
    labels.push_back(toml_string(label));
  }
  const auto written = [&](const std::vector<std::string>& texts) {
    return axis.scanned ? fmt::format("[{}]", fmt::join(texts, ", ")) : texts.front();
  };
  const std::string end(axis.key->name.substr(0, axis.key->name.rfind('.')));
  std::vector<Setting> lines{{end + ".q", written(momenta)}, {end + ".phi", written(factors)}};
  if (labels != std::vector(labels.size(), toml_string("")))
    lines.push_back({end + ".label", written(labels)});
  return lines;
}

}  // namespace bfkl::input
