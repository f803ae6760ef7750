#include "scan/input/series.hpp"

#include <algorithm>
#include <unordered_set>

#include "scan/input/axis.hpp"
#include "scan/input/canonical_key.hpp"
#include "scan/input/impact_tables.hpp"
#include "scan/input/limits.hpp"
#include "scan/input/process_keys.hpp"

namespace bfkl::input {
namespace {

std::string table_of(const Key& key) {
  return std::string(key.name.substr(0, key.name.rfind('.')));
}

/// A table may be given by its columns.
const Entry* entry_of(const Key& key, const Entries& entries) {
  const Entry* entry = entries.find(key.name);
  return entry == nullptr && key.field.domain.is_table() ? entries.find(table_of(key) + ".phi") : entry;
}

Axis read_axis(const Key& key, const Entry& entry, const Entries& entries,
               const std::filesystem::path& input_name) {
  if (key.field.domain.is_table()) return read_tables(key, entries, table_of(key), input_name);
  const bool is_many = entry.node->kind == Node::Kind::list || entry.node->kind == Node::Kind::table;
  return {&key, read_values(entry, key.field.domain), is_many || key.name == "scan.alpha_s"};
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
      if (!key.is_axis() || !key.applies(spec) || taken[i].size() > 1) continue;
      if (Value value = key.field.get(spec); taken[i].empty() || value != taken[i].front())
        taken[i].push_back(std::move(value));
    }
  }
  return taken;
}

bool is_neutral(const Axis& axis) {
  return axis.key->neutral && axis.values == std::vector<Value>{*axis.key->neutral};
}

/// Once process.kind is read, if the input has it.
std::vector<const Process*> chosen_processes(const Entries& entries, const Config& config) {
  const Axis* kinds = config.axis("process.kind");
  if (kinds == nullptr) return {&chosen_process(config.common.process, entries)};
  std::vector<const Process*> processes;
  for (const Value& kind : kinds->values) {
    PointSpec spec = config.common;
    kinds->key->field.set(kind, spec);
    processes.push_back(&chosen_process(spec.process, entries));
  }
  return processes;
}

/// The first of their declarations; null if there is none.
const PointKey* declared(const Key& key, const std::vector<const Process*>& processes) {
  for (const Process* process : processes) {
    if (const PointKey* own = declared_key(*process, key.name)) return own;
  }
  return nullptr;
}

void require_keys(const std::vector<const Process*>& processes, const Entries& entries) {
  for (const Process* process : processes) {
    for (const Key& key : all_keys()) {
      const PointKey* own = declared_key(*process, key.name);
      if (own != nullptr && !own->required.empty() && entries.find(key.name) == nullptr)
        refuse(entries.blame({std::string(key.name)}), "is required, as in " + std::string(own->required));
    }
  }
}

}  // namespace

void read_series(const Entries& entries, const std::filesystem::path& input_name, bool solving,
                 Config& config) {
  const auto is_ignored = [&](const Key& key) { return solving && key.use == KeyUse::sampling; };
  for (const Key& key : all_keys()) {
    if (key.is_axis() && key.field.domain.is_table())
      check_end_is_complete(entries, table_of(key),
                            declared(key, chosen_processes(entries, config)) != nullptr);
    const Entry* entry = key.is_axis() ? entry_of(key, entries) : nullptr;
    if (entry == nullptr) continue;
    Axis axis = read_axis(key, *entry, entries, input_name);
    if (!is_ignored(key)) config.axes.push_back(std::move(axis));
  }
  const std::vector<const Process*> processes = chosen_processes(entries, config);
  require_keys(processes, entries);
  check_table_rows(config, entries);

  const std::vector<std::vector<Value>> taken = list_series(set_strides(entries, config), config);
  std::vector<Axis> resolved;
  for (std::size_t i = 0; i < taken.size(); ++i) {
    const Key& key = all_keys()[i];
    const Axis* given = config.axis(key.name);
    if (given != nullptr && taken[i].empty() && !is_neutral(*given) && !entry_of(key, entries)->stored) {
      const PointKey* own = declared(key, processes);
      refuse(entry_of(key, entries)->place, (own != nullptr ? *own : key).applies.otherwise);
    }
    const bool is_unset = key.silent == unset && taken[i] == std::vector<Value>{std::string(unset)};
    if (given != nullptr && (given->scanned || !is_unset)) {
      resolved.push_back(*given);
    } else if (taken[i].size() == 1 && !is_unset) {
      resolved.push_back({&key, taken[i]});  // a default, unless it follows a scanned key
    } else if (key.name == "model.mu") {
      resolved.push_back({&key, {std::string(default_mu)}});
    }
  }
  config.axes = std::move(resolved);
}

}  // namespace bfkl::input
