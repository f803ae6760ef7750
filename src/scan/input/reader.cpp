#include "scan/input/reader.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

#include "scan/input/encoding.hpp"
#include "scan/input/entries.hpp"
#include "scan/input/keys.hpp"
#include "scan/input/limits.hpp"
#include "scan/input/rules.hpp"

namespace bfkl {
namespace {

using input::Entries;
using input::Entry;
using input::Key;

#ifdef BFKL_HAVE_FASTJET
constexpr bool built_with_fastjet = true;
#else
constexpr bool built_with_fastjet = false;
#endif

void check_input_size(const std::string& bytes, const std::string& name) {
  if (bytes.size() > input::max_bytes)
    input::refuse({name, 0, ""}, "larger than 1 MiB, the limit for an input");
}

bool is_ignored(const Key& key, InputUse use) {
  return use == InputUse::solving && key.use == input::KeyUse::sampling;
}

void require_key(const Entries& entries, std::string_view key, const std::string& example) {
  if (entries.find(key) == nullptr) input::refuse(entries.blame({key}), "is required, as in " + example);
}

Config read_keys(const Entries& entries, InputUse use) {
  require_key(entries, "scan.alpha_s", "alpha_s = 0.1 under [scan]");
  require_key(entries, "scan.Y", "Y = [10, 20, 30] under [scan]");
  Config config;
  Config ignored;  // takes the keys that the solver has no use for, which must still be well formed
  ignored.common.jets = JetSettings{};
  if (use != InputUse::solving && entries.find("jets") != nullptr) config.common.jets = JetSettings{};
  for (const Key& key : input::all_keys()) {
    const Entry* entry = entries.find(key.name);
    if (entry == nullptr) continue;
    if (!is_ignored(key, use) && !key.applies(config)) {
      input::refuse(entry->place, std::string(key.condition.otherwise));
    }
    key.read(*entry, is_ignored(key, use) ? ignored : config);
  }
  if (config.common.model.dijet) require_key(entries, "process.k_min", "k_min = 20 for dijets, in GeV");
  return config;
}

std::uint64_t default_max_chains(const Config& config) {
  if (!config.precision) return config.chains;
  const std::uint64_t wanted = std::max<std::uint64_t>(10'000, 10 * config.chains);
  return std::max(config.chains, std::min(wanted, input::max_tasks / config.point_count()));
}

/// The defaults that depend on other keys.
void fill_defaults(Config& config, const Entries& entries) {
  const auto lacks = [&](std::string_view key) { return entries.find(key) == nullptr; };
  if (config.max_chains == 0) config.max_chains = default_max_chains(config);
  auto& dijet = config.common.model.dijet;
  if (dijet && lacks("process.k_min_b")) dijet->k_min_b = dijet->k_min;
  if (config.common.method != Method::paper) return;
  if (lacks("scan.samples")) config.common.samples = default_paper_samples;
  if (lacks("sampler.sweeps")) config.common.sweeps = default_paper_sweeps;
}

/// One input serves the sampler and the solver, so the solver's file gets a name of its own.
std::string output_name(std::string file, const std::string& input_name, InputUse use) {
  if (file.empty()) file = std::filesystem::path(input_name).stem().string() + ".h5";
  if (use != InputUse::solving || file.ends_with(".solve.h5")) return file;
  if (file.ends_with(".h5")) file.resize(file.size() - 3);
  return file + ".solve.h5";
}

}  // namespace

std::string read_input_file(const std::string& path) {
  const auto close = [](std::FILE* open) { std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  std::string bytes(input::max_bytes + 1, '\0');
  if (file) bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file.get()));
  if (!file || std::ferror(file.get()) != 0) {
    const std::string reason = std::generic_category().message(errno);
    input::refuse({path, 0, ""}, "cannot read the input: " + reason);
  }
  check_input_size(bytes, path);
  return bytes;
}

Config parse_input(const std::string& bytes, const std::string& name,
                   const std::vector<std::string>& overrides, InputUse use) {
  if (use != InputUse::stored) check_input_size(bytes, name);  // defaults make a resolved input longer
  Entries entries(input::parse_document(input::decode_file(bytes, name), {name, 1, ""}), name);
  for (const std::string& assignment : overrides) entries.apply_override(assignment);

  Config config = read_keys(entries, use);
  fill_defaults(config, entries);
  config.file = output_name(config.file, name, use);
  input::check_model(config, entries);
  if (use != InputUse::solving) input::check_sampling(config, entries);
  if (config.common.jets && use == InputUse::sampling && !built_with_fastjet) {
    input::refuse(entries.blame({"jets"}),
                  "this build has no FastJet: install it (libfastjet-dev on Debian) and build again");
  }
  return config;
}

std::vector<Setting> settings(const Config& config, InputUse use) {
  std::vector<Setting> all;
  for (const Key& key : input::all_keys()) {
    if (is_ignored(key, use) || !key.applies(config)) continue;
    std::string value = key.write(config);
    if (!value.empty()) all.push_back({std::string(key.name), std::move(value)});
  }
  return all;
}

std::string resolved_toml(const Config& config, InputUse use) {
  std::string text;
  std::string table;
  for (const auto& [key, value] : settings(config, use)) {
    const std::size_t dot = key.rfind('.');
    if (key.substr(0, dot) != table) {
      table = key.substr(0, dot);
      text += (text.empty() ? "[" : "\n[") + table + "]\n";
    }
    text += key.substr(dot + 1) + " = " + value + "\n";
  }
  return text;
}

}  // namespace bfkl
