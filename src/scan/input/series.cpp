#include "scan/input/series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "scan/input/axis.hpp"
#include "scan/input/canonical_key.hpp"
#include "scan/input/impact_tables.hpp"
#include "scan/input/limits.hpp"

namespace bfkl::input {
namespace {

std::string table_of(const Key& key) {
  return std::string(key.name.substr(0, key.name.rfind('.')));
}

/// A table may be given by its columns.
const Entry* entry_of(const Key& key, const Entries& entries) {
  const Entry* entry = entries.find(key.name);
  return entry == nullptr && key.axis.domain.is_table() ? entries.find(table_of(key) + ".phi") : entry;
}

Axis read_axis(const Key& key, const Entry& entry, const Entries& entries,
               const std::filesystem::path& input_name) {
  if (key.axis.domain.is_table()) return read_tables(key, entries, table_of(key), input_name);
  const bool is_many = entry.node->kind == Node::Kind::list || entry.node->kind == Node::Kind::table;
  return {&key, read_values(entry, key.axis.domain), is_many || key.name == "scan.alpha_s"};
}

/// Numbers the combinations so that alpha_s, the first axis, changes slowest, and the last name fastest.
std::size_t set_strides(const Entries& entries, Config& config) {
  std::vector<Axis*> by_name;
  by_name.reserve(config.axes.size());
  for (Axis& axis : config.axes) by_name.push_back(&axis);
  std::sort(by_name.begin() + 1, by_name.end(), [](Axis* a, Axis* b) { return a->key->name < b->key->name; });
  std::ranges::reverse(by_name);
  std::size_t combinations = 1;
  for (Axis* axis : by_name) {
    axis->stride = axis->values.size() > 1 ? combinations : 1;
    combinations *= axis->values.size();
    if (combinations * config.Y.size() <= max_points) continue;
    refuse(entries.blame({"scan.Y", std::string(axis->key->name)}),
           "the values of all scanned keys combine to more than 100,000 points");
  }
  return combinations;
}

/// Returns, for each key of the table, the values that it takes where it applies: none, one, or the first
/// two.
std::vector<std::vector<Value>> list_series(std::size_t combinations, Config& config) {
  std::vector<std::vector<Value>> taken(all_keys().size());
  std::unordered_set<std::string> seen;
  for (std::size_t combination = 0; combination < combinations; ++combination) {
    config.combinations.push_back(combination);
    const PointSpec spec = config.series(config.series_count() - 1);
    if (!seen.insert(series_key(spec)).second) config.combinations.pop_back();
    for (std::size_t i = 0; i < taken.size(); ++i) {
      const Key& key = all_keys()[i];
      if (!key.is_axis() || !key.axis.applies(spec) || taken[i].size() > 1) continue;
      if (Value value = key.axis.get(spec); taken[i].empty() || value != taken[i].front())
        taken[i].push_back(std::move(value));
    }
  }
  return taken;
}

bool is_neutral(const Axis& axis) {
  return axis.key->axis.neutral && axis.values == std::vector<Value>{*axis.key->axis.neutral};
}

bool has_kind(const Config& config, const std::string& kind) {
  const Axis* kinds = config.axis("process.kind");
  return kinds != nullptr && std::ranges::count(kinds->values, Value(kind)) > 0;
}

}  // namespace

void read_series(const Entries& entries, const std::filesystem::path& input_name, bool solving,
                 Config& config) {
  const auto is_ignored = [&](const Key& key) { return solving && key.use == KeyUse::sampling; };
  for (const Key& key : all_keys()) {
    if (key.is_axis() && key.axis.domain.is_table())
      check_end_is_complete(entries, table_of(key), has_kind(config, "impact"));
    const Entry* entry = key.is_axis() ? entry_of(key, entries) : nullptr;
    if (entry == nullptr) continue;
    Axis axis = read_axis(key, *entry, entries, input_name);
    if (!is_ignored(key)) config.axes.push_back(std::move(axis));
  }
  if (has_kind(config, "dijet") && entries.find("process.k_min") == nullptr)
    refuse(entries.blame({"process.k_min"}), "is required, as in k_min = 20 for dijets, in GeV");
  check_table_rows(config, entries);

  const std::vector<std::vector<Value>> taken = list_series(set_strides(entries, config), config);
  std::vector<Axis> resolved;
  for (std::size_t i = 0; i < taken.size(); ++i) {
    const Key& key = all_keys()[i];
    const Axis* given = config.axis(key.name);
    if (given != nullptr && taken[i].empty() && !is_neutral(*given) && !entry_of(key, entries)->stored)
      refuse(entry_of(key, entries)->place, std::string(key.axis.applies.otherwise));
    const bool is_unset = key.axis.silent == unset && taken[i] == std::vector<Value>{std::string(unset)};
    if (given != nullptr && (given->scanned || !is_unset)) {
      resolved.push_back(*given);
    } else if (taken[i].size() == 1 && !is_unset) {
      resolved.push_back({&key, taken[i]});  // a default, unless it follows a scanned key
    }
  }
  config.axes = std::move(resolved);
}

}  // namespace bfkl::input
