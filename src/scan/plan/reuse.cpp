#include "scan/plan/reuse.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <string_view>
#include <unordered_map>

#include "core/simd.hpp"
#include "scan/chain/chain.hpp"
#include "scan/input/axis.hpp"
#include "scan/input/canonical_key.hpp"
#include "scan/plan/point_numbers.hpp"

namespace bfkl {
namespace {

bool shapes_observables(std::string_view key) {
  return shapes_chains(key) && !key.starts_with("scan.") && key != "output.ladders";
}

/// What differs, by the key's name.
using Differences = std::map<std::string_view, std::string>;

Objection listed(const Differences& differences) {
  std::string text;
  for (const auto& [key, how] : differences)
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", key, how);
  return text.empty() ? Objection() : text;
}

Differences differing_run_keys(const Config& first, const Config& second, bool (*matters)(std::string_view)) {
  Differences differences;
  for (const input::Key& key : input::all_keys()) {
    if (key.run.write == nullptr || !matters(key.name)) continue;
    const auto shown = [&](const Config& config) {
      return key.run.applies(config) ? key.run.write(config) : "unset";
    };
    if (shown(first) != shown(second))
      differences[key.name] = fmt::format("is {} there and {} here", shown(first), shown(second));
  }
  return differences;
}

Objection differing_presence(std::string_view table, bool there, bool here) {
  if (there == here) return std::nullopt;
  return fmt::format("{} is given {}", table, there ? "there and not here" : "here and not there");
}

Objection differing_tables(const PointSpec& there, const PointSpec& here) {
  if (there.observable && here.observable && there.observable->digest != here.observable->digest) {
    return fmt::format(
        "the observable has changed: the content of observable.file has the digest {} there and {} here",
        there.observable->digest, here.observable->digest);
  }
  if (const std::string_view table = std::max(there.process.table, here.process.table);
      there.process.table != here.process.table)
    return differing_presence(fmt::format("[{}]", table), there.process.table == table,
                              here.process.table == table);
  return differing_presence("[observable]", there.observable.has_value(), here.observable.has_value());
}

std::unordered_map<std::string, std::size_t> series_by_key(const Config& config) {
  std::unordered_map<std::string, std::size_t> numbers;
  for (std::size_t series = 0; series < config.series_count(); ++series)
    numbers.emplace(series_key(config.series(series)), series);
  return numbers;
}

/// The keys that have one value in each input, with the line that carries the stored run on. A default may
/// have changed since it began.
Differences differing_values(const Config& stored, const Config& wanted) {
  Differences differences;
  for (const input::Axis& there : stored.axes) {
    const std::string_view key = there.key->name;
    const input::Axis* here = wanted.axis(key);
    if (here == nullptr || here->scanned || there.scanned || there.key->field.domain.is_table()) continue;
    if (here->values == there.values) continue;
    const std::size_t dot = key.rfind('.');
    differences[key] =
        fmt::format("is {0} there and {1} here (to carry on, write {2} = {0} under [{3}])",
                    input::value_text(there.values.front()), input::value_text(here->values.front()),
                    key.substr(dot + 1), key.substr(0, dot));
  }
  return differences;
}

/// Names the values of a series that `wanted` has nowhere.
Differences missing_values(const PointSpec& dropped, const Config& wanted) {
  Differences differences;
  for (const input::Key& key : input::all_keys()) {
    if (!key.is_axis() || !key.applies(dropped)) continue;
    std::set<std::string> here;
    for (std::size_t series = 0; series < wanted.series_count(); ++series) {
      const PointSpec spec = wanted.series(series);
      if (key.applies(spec)) here.insert(input::value_text(key.field.get(spec)));
    }
    const std::string there = input::value_text(key.field.get(dropped));
    if (here.empty() || here.contains(there)) continue;
    const input::Axis* axis = wanted.axis(key.name);
    differences[key.name] = here.size() > 1 || (axis != nullptr && axis->scanned)
                                ? fmt::format("has {} there and not here", there)
                                : fmt::format("is {} there and {} here", there, *here.begin());
  }
  return differences;
}

Differences dropped_points(const Config& stored, const Config& wanted) {
  const auto numbers = series_by_key(wanted);
  for (std::size_t series = 0; series < stored.series_count(); ++series) {
    const PointSpec spec = stored.series(series);
    if (numbers.contains(series_key(spec))) continue;
    Differences differences = differing_values(stored, wanted);
    differences.merge(missing_values(spec, wanted));
    if (!differences.empty()) return differences;
    // Axes give every combination of their values, but for the defaults that follow another key.
    const auto dropped = std::ranges::find_if(stored.axes, [&](const input::Axis& axis) {
      return axis.scanned && wanted.axis(axis.key->name) == nullptr;
    });
    return {{dropped != stored.axes.end() ? dropped->key->name : "a default",
             "follows a scanned key here, and not there"}};
  }
  for (std::size_t point = 0; point < stored.Y.size(); ++point) {
    const std::optional<std::uint32_t> here = typed_number(wanted, {0, stored.Y[point]});
    if (here && wanted.width_of(*here) == stored.width_of(point)) continue;
    const std::string there =
        stored.Y_edges.empty()
            ? fmt::format("{}", stored.Y[point])
            : fmt::format("the bin from {} to {}", stored.Y_edges[point], stored.Y_edges[point + 1]);
    return {{"scan.Y", "has " + there + " there and not here"}};
  }
  return {};
}

/// LHAPDF's last digits may follow the processor, and another version of a set differs by far more.
bool is_same_set(const TabulatedSet& first, const TabulatedSet& second) {
  if (first.version != second.version) return false;
  return first.digest == second.digest ||
         std::ranges::equal(first.tables->numbers(), second.tables->numbers(),
                            [](double a, double b) { return std::abs(a - b) <= 1e-9 * std::abs(a) + 1e-14; });
}

}  // namespace

Arithmetic current_arithmetic() {
  return {algorithm_version, has_fused_multiply_add() ? 1 : 0};
}

Objection objection_to_algorithm(const Arithmetic& stored) {
  if (stored.algorithm <= algorithm_version) return std::nullopt;
  return fmt::format("algorithm_version is {} there and only {} here, so it needs a newer bfklmpi",
                     stored.algorithm, algorithm_version);
}

Objection objection_to_mixing(const Arithmetic& stored, const Arithmetic& wanted) {
  if (Objection objection = objection_to_algorithm(stored)) return objection;
  if (stored.fused_multiply_add != wanted.fused_multiply_add) {
    return fmt::format(
        "fused_multiply_add is {} there and {} here, so the two round differently (BFKL_INSTRUCTION_SET "
        "chooses the instruction set)",
        stored.fused_multiply_add, wanted.fused_multiply_add);
  }
  return std::nullopt;
}

Objection objection_to_partons(const std::map<std::string, TabulatedSet>& stored, const Config& wanted) {
  for (const auto& [name, here] : wanted.partons) {
    const auto there = stored.find(name);
    if (there == stored.end() || is_same_set(there->second, here)) continue;
    return fmt::format(
        "collider.pdf: {} is another version of the set there (DataVersion {}) than here ({}{})", name,
        there->second.version, here.version,
        there->second.version == here.version ? ", with other numbers" : "");
  }
  return std::nullopt;
}

Objection objection_to_resuming(const Config& stored, const Config& wanted) {
  if (Objection objection = differing_tables(stored.common, wanted.common)) return objection;
  Differences differences = differing_run_keys(stored, wanted, shapes_chains);
  differences.merge(dropped_points(stored, wanted));
  if (Objection objection = listed(differences)) return objection;
  if (Objection objection = objection_to_partons(stored.partons, wanted)) return objection;
  if (wanted.chains < stored.chains) {
    return fmt::format("scan.chains is {} there and only {} here", stored.chains, wanted.chains);
  }
  if (stored.precision && wanted.precision && *wanted.precision > *stored.precision) {
    return fmt::format("scan.precision is {} there and only {} here", *stored.precision, *wanted.precision);
  }
  if (stored.intercept_precision && wanted.intercept_precision.value_or(2) > *stored.intercept_precision) {
    return fmt::format(
        "scan.intercept_precision is {} there and {} here", *stored.intercept_precision,
        wanted.intercept_precision ? fmt::format("only {}", *wanted.intercept_precision) : "unset");
  }
  return std::nullopt;
}

Objection objection_to_merging(const Config& first, const Config& second) {
  if (Objection objection = differing_tables(first.common, second.common)) return objection;
  return listed(differing_run_keys(first, second, shapes_observables));
}

bool same_results(const Config& first, const Config& second, InputUse use) {
  Config renamed = second;
  renamed.file = first.file;
  if (first.common.observable && second.common.observable)
    renamed.common.observable->file = first.common.observable->file;
  return settings(first, use) == settings(renamed, use);
}

std::vector<std::uint32_t> carry_over_points(const Config& stored, Config& wanted) {
  const auto by_key = series_by_key(wanted);
  std::vector<std::size_t> series(stored.series_count());
  for (std::size_t i = 0; i < series.size(); ++i) series[i] = by_key.at(series_key(stored.series(i)));
  for (const auto& [name, set] : stored.partons) {
    TabulatedSet& kept = wanted.partons.try_emplace(name, set).first->second;
    kept = {set.version, set.digest, set.tables, kept.facts};
  }
  AddedNumbers added(wanted);
  std::vector<std::uint32_t> numbers;
  for (std::size_t point = 0; point < stored.point_count(); ++point) {
    const AddedPoint place{series[stored.series_of(point)], stored.Y_of(point)};
    numbers.push_back(stored.is_added(point) ? added.number(place) : typed_number(wanted, place).value());
  }
  return numbers;
}

}  // namespace bfkl
