#include "scan/input/canonical_key.hpp"

#include "scan/input/axis.hpp"

namespace bfkl {
namespace {

using input::Key;

/// Empty if the key does not apply, or says nothing.
std::string axis_text(const Key& key, const PointSpec& spec) {
  if (!key.is_axis() || !key.applies(spec)) return "";
  const input::Value value = key.field.get(spec);
  return value == input::Value(std::string(key.silent)) ? "" : input::value_text(value);
}

std::string line_of(const Key& key, const std::string& value) {
  // Stored journals are recognised by a hash of this text, in which n_f has that name.
  const std::string name(key.name == "model.n_f" ? "model.running.n_f" : key.name);
  return value.empty() ? "" : name + "=" + value + "\n";
}

}  // namespace

std::string series_key(const PointSpec& spec) {
  std::string text;
  for (const Key& key : input::all_keys()) text += line_of(key, axis_text(key, spec));
  return text;
}

std::string chain_key(const PointSpec& spec, std::uint64_t seed) {
  Config alone;
  alone.seed = seed;
  alone.common = spec;
  std::string text;
  for (const Key& key : input::all_keys()) {
    if (!shapes_chains(key.name)) continue;
    const bool is_written = key.run.write != nullptr && key.run.applies(alone);
    text += line_of(key, is_written ? key.run.write(alone) : axis_text(key, spec));
  }
  return text;
}

bool shapes_chains(std::string_view key) {
  if (key.starts_with("scan.")) return key == "scan.seed" || key == "scan.samples";
  return key != "output.file" && key != "observable.file" && !key.starts_with("analysis.");
}

}  // namespace bfkl
