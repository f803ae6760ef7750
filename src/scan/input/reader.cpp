#include "scan/input/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <sstream>

#include "measure/own/own_library.hpp"
#include "processes/list.hpp"
#include "scan/input/axis.hpp"
#include "scan/input/encoding.hpp"
#include "scan/input/impact_tables.hpp"
#include "scan/input/limits.hpp"
#include "scan/input/numbers.hpp"
#include "scan/input/observable_rules.hpp"
#include "scan/input/process_keys.hpp"
#include "scan/input/rules.hpp"
#include "scan/input/series.hpp"
#include "scan/input/text_file.hpp"

namespace bfkl {
namespace {

using input::Entries;
using input::Entry;

constexpr std::string_view partons_comment = "# parton densities: ";
constexpr std::string_view added_comment = "# added for the intercept: ";

bool is_ignored(const input::Key& key, InputUse use) {
  return use == InputUse::solving && key.use == input::KeyUse::sampling;
}

void require_key(const Entries& entries, const std::string& key, const std::string& example) {
  if (entries.find(key) == nullptr) input::refuse(entries.blame({key}), "is required, as in " + example);
}

/// A key that stands in place of scan.Y is read under that name. An override of either replaces the other.
void merge_rapidity_keys(Entries& entries) {
  for (const input::Key& key : input::all_keys()) {
    const Entry* other = key.to_Y != nullptr ? entries.find(key.name) : nullptr;
    if (other == nullptr) continue;
    const Entry* Y = entries.find("scan.Y");
    if (Y != nullptr && (Y->place.line == 0) == (other->place.line == 0))
      input::refuse(other->place, "stands in place of scan.Y, so give only one of them");
    if (Y == nullptr || other->place.line == 0) entries.rename(std::string(key.name), "scan.Y");
  }
}

Config read_run_keys(const Entries& entries, InputUse use) {
  require_key(entries, "scan.alpha_s", "alpha_s = 0.1 under [scan]");
  require_key(entries, "scan.Y", "Y = [10, 20, 30] under [scan]");
  Config config;
  Config ignored;  // takes the keys that the solver has no use for, which must still be well formed
  ignored.common.jets = JetSettings{};
  if (use != InputUse::solving && entries.find("jets") != nullptr) config.common.jets = JetSettings{};
  ignored.common.observable = OwnObservable{};
  if (entries.find("observable") != nullptr) {
    require_key(entries, "observable.file", R"(file = "my_observable.cpp" under [observable])");
    if (use != InputUse::solving) config.common.observable = OwnObservable{};
  }
  for (const std::string_view table : input::process_words(&ProcessChoice::table)) {
    if (entries.find(table) != nullptr) config.common.process.table = table;
  }
  for (const input::Key& key : input::all_keys()) {
    const Entry* entry = entries.find(key.name);
    if (entry == nullptr || key.run.read == nullptr) continue;
    if (!is_ignored(key, use) && !key.run.applies(config)) {
      input::refuse(entry->place, key.run.applies.otherwise);
    }
    key.run.read(*entry, is_ignored(key, use) ? ignored : config);
  }
  return config;
}

void set_default_effort(const Entries& entries, Config& config) {
  const PointSpec first = config.series(0);
  const Process& process = process_of(first);
  if (entries.find("scan.samples") == nullptr) config.common.samples = process.default_effort().samples;
  if (entries.find("sampler.sweeps") == nullptr) config.common.sweeps = process.default_effort().sweeps;
  // `--set sampler.method=paper` works on the main job, though that asks for the intercept's precision.
  const Entry* asked = entries.find("scan.intercept_precision");
  const Entry* method = entries.find("sampler.method");
  if (asked == nullptr || asked->place.line == 0 || method == nullptr || method->place.line > 0) return;
  if (const std::optional<Growth> growth = process.growth(first); !growth || growth->extrapolates) return;
  config.intercept_precision.reset();
  if (!config.precision) config.max_chains = 0;
}

std::uint64_t default_max_chains(const Config& config) {
  if (!config.precision && !config.intercept_precision) return config.chains;
  const std::uint64_t wanted = std::max<std::uint64_t>(10'000, 10 * config.chains);
  return std::max(config.chains, std::min(wanted, input::max_tasks / config.point_count()));
}

/// Only a usual ending goes, so that the inputs mu0.25 and mu0.5 do not share a result file.
std::string without_ending(const std::filesystem::path& name) {
  constexpr std::array endings{".toml",  ".tml", ".txt",  ".in",  ".inp",
                               ".input", ".cfg", ".conf", ".ini", ".dat"};
  const bool is_usual = std::ranges::count(endings, input::lower_case(name.extension().string())) > 0;
  return (is_usual ? name.stem() : name.filename()).string();
}

/// One input serves the sampler and the solver, so the solver's file gets a name of its own.
std::string output_name(std::string file, const std::string& input_name, InputUse use) {
  if (file.empty()) file = without_ending(input_name) + ".h5";
  if (use != InputUse::solving || file.ends_with(".solve.h5")) return file;
  if (file.ends_with(".h5")) file.resize(file.size() - 3);
  return file + ".solve.h5";
}

Config read_config(Entries& entries, const std::string& name, const std::vector<std::string>& overrides,
                   InputUse use) {
  for (const std::string& assignment : overrides) entries.apply_override(assignment);
  for (const char* end : {"process.a", "process.b"}) input::tell_Q_from_q(entries, end);
  merge_rapidity_keys(entries);
  Config config = read_run_keys(entries, use);
  input::read_series(entries, name, use == InputUse::solving, config);
  set_default_effort(entries, config);
  if (config.max_chains == 0) config.max_chains = default_max_chains(config);
  config.file = output_name(config.file, name, use);
  return config;
}

std::vector<Setting> axis_settings(const input::Axis& axis) {
  const input::Key& key = *axis.key;
  if (key.field.domain.is_table()) return input::table_settings(axis);
  return {{std::string(key.name),
           axis.scanned ? input::toml_list(axis.values) : input::value_text(axis.values.front())}};
}

std::string table_of(const Setting& setting) {
  return setting.key.substr(0, setting.key.rfind('.'));
}

}  // namespace

std::string expand_home(const std::string& name) {
  return input::with_home(name, {name, 0, ""});
}

std::string read_input_file(const std::string& path) {
  return input::read_text_file(path, input::max_bytes, {path, 0, ""}, "cannot read the input");
}

Config parse_input(const std::string& bytes, const std::string& name,
                   const std::vector<std::string>& overrides, InputUse use) {
  if (bytes.size() > input::max_bytes)
    input::refuse({name, 0, ""}, "larger than 4 MiB, the limit for an input");
  Entries entries(input::parse_document(bytes, {name, 1, ""}), name, false);
  Config config = read_config(entries, name, overrides, use);
  input::check_models(config, entries, use == InputUse::solving);
  if (use != InputUse::solving) input::check_sampling(config, entries);
  const bool is_sampled = use == InputUse::sampling || use == InputUse::running;
  if (config.common.jets && is_sampled && !has_fastjet()) {
    input::refuse(entries.blame({"jets"}),
                  "this build has no FastJet: install it (libfastjet-dev on Debian) and build again");
  }
  if (use != InputUse::looking) input::read_parton_sets(entries, config);
  if (config.common.observable && is_sampled)
    input::prepare_observable(entries, name, use == InputUse::running, config);
  return config;
}

Config parse_stored_input(const std::string& text, const std::string& name, InputUse use,
                          const std::vector<std::string>& overrides) {
  Entries entries(input::parse_document(text, {name, 1, ""}), name, true);
  // Format 1 left out a mu that followed a scanned threshold, whatever the coupling.
  if (entries.find("model.mu") == nullptr)
    entries.apply_override(fmt::format("model.mu={}", input::small_mu));
  Config config = read_config(entries, name, overrides, use);
  input::read_observable_comments(text, {name, 0, "observable"}, config);
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::string label;
    if (line.starts_with(partons_comment)) {
      std::string set_name;
      TabulatedSet set;
      std::istringstream(line.substr(partons_comment.size())) >> set_name >> label >> set.version >> label >>
          std::hex >> set.digest >> label >> std::dec >> set.facts.number >> label >> set.facts.flavours;
      config.partons[set_name] = set;
    }
    if (!line.starts_with(added_comment)) continue;
    std::string Y;
    AddedPoint& point = config.added.emplace_back();
    std::istringstream(line.substr(added_comment.size())) >> label >> point.series >> label >> Y;
    point.Y = input::to_number(Y, {name, 0, ""});
    if (point.series >= config.series_count()) input::refuse({name, 0, ""}, "an added point is of no series");
  }
  return config;
}

std::string stored_input(const Config& config, InputUse use) {
  std::string text = input::observable_comments(config);
  for (const auto& [name, set] : config.partons)
    text += fmt::format("{}{} version {} digest {:016x} number {} flavours {}\n", partons_comment, name,
                        set.version, set.digest, set.facts.number, set.facts.flavours);
  for (const auto& [series, Y] : config.added)
    text += fmt::format("{}series {} Y {}\n", added_comment, series, Y);
  Config shareable = config;
  shareable.file = input::without_folders(config.file);
  if (auto& observable = shareable.common.observable)
    observable->file = input::without_folders(observable->file);
  return resolved_toml(shareable, use) + (text.empty() ? "" : "\n") + text;
}

std::string observable_code(const Config& config) {
  const std::optional<OwnObservable>& observable = config.common.observable;
  return observable && observable->library ? observable->library->code() : "";
}

void load_observable(const std::string& code, Config& config) {
  if (!code.empty()) config.common.observable.value().library = std::make_shared<const OwnLibrary>(code);
}

std::vector<Setting> settings(const Config& config, InputUse use) {
  std::vector<Setting> all;
  for (const input::Key& key : input::all_keys()) {
    if (is_ignored(key, use)) continue;
    if (const input::Axis* axis = config.axis(key.name)) {
      std::ranges::move(axis_settings(*axis), std::back_inserter(all));
    } else if (key.run.write != nullptr && key.run.applies(config)) {
      if (std::string value = key.run.write(config); !value.empty())
        all.push_back({std::string(key.name), std::move(value)});
    }
  }
  return all;
}

std::string resolved_toml(const Config& config, InputUse use) {
  std::vector<Setting> lines = settings(config, use);
  std::string text;
  for (auto first = lines.begin(); first != lines.end();) {
    const std::string table = table_of(*first);
    const auto end = std::stable_partition(first, lines.end(),
                                           [&](const Setting& line) { return table_of(line) == table; });
    text += (text.empty() ? "[" : "\n[") + table + "]\n";
    for (; first != end; ++first) text += first->key.substr(table.size() + 1) + " = " + first->value + "\n";
  }
  return text;
}

}  // namespace bfkl
