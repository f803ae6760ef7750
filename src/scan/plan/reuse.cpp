#include "scan/plan/reuse.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <string_view>
#include <utility>

#include "core/simd.hpp"
#include "measure/chain/chain.hpp"

namespace bfkl {
namespace {

bool shapes_chains(std::string_view key) {
  if (key.starts_with("scan.")) return key == "scan.seed" || key == "scan.samples";
  return key != "output.file" && !key.starts_with("analysis.");
}

bool shapes_observables(std::string_view key) {
  return shapes_chains(key) && !key.starts_with("scan.") && key != "output.ladders";
}

Objection differing_settings(const Config& first, const Config& second, bool (*matters)(std::string_view)) {
  std::map<std::string, std::pair<std::string, std::string>> values;
  for (const Setting& setting : settings(first)) values[setting.key].first = setting.value;
  for (const Setting& setting : settings(second)) values[setting.key].second = setting.value;
  const auto shown = [](const std::string& value) { return value.empty() ? "unset" : value; };
  std::string text;
  for (const auto& [key, pair] : values) {
    // A scan without the running coupling says nothing about it.
    const bool unused = key.starts_with("model.running.") && (pair.first.empty() || pair.second.empty());
    if (pair.first == pair.second || unused || !matters(key)) continue;
    text += fmt::format("{}{} is {} there and {} here", text.empty() ? "" : ", ", key, shown(pair.first),
                        shown(pair.second));
  }
  return text.empty() ? Objection() : text;
}

Objection dropped_point(const Config& stored, const Config& wanted) {
  const std::set<std::optional<double>> couplings(wanted.alpha_s.begin(), wanted.alpha_s.end());
  for (const std::optional<double>& alpha_s : stored.alpha_s) {
    if (couplings.contains(alpha_s)) continue;
    return fmt::format("scan.alpha_s has {} there and not here",
                       alpha_s ? fmt::format("{}", *alpha_s) : "\"running\"");
  }
  for (const double Y : stored.Y) {
    if (!std::binary_search(wanted.Y.begin(), wanted.Y.end(), Y)) {
      return fmt::format("scan.Y has {} there and not here", Y);
    }
  }
  return std::nullopt;
}

}  // namespace

Arithmetic current_arithmetic() {
  return {algorithm_version, has_fused_multiply_add() ? 1 : 0};
}

Objection objection_to_mixing(const Arithmetic& stored, const Arithmetic& wanted) {
  if (stored.algorithm != wanted.algorithm) {
    return fmt::format("algorithm_version is {} there and {} here", stored.algorithm, wanted.algorithm);
  }
  if (stored.fused_multiply_add != wanted.fused_multiply_add) {
    return fmt::format(
        "fused_multiply_add is {} there and {} here, so the two round differently (BFKL_INSTRUCTION_SET "
        "chooses the instruction set)",
        stored.fused_multiply_add, wanted.fused_multiply_add);
  }
  return std::nullopt;
}

Objection objection_to_resuming(const Config& stored, const Config& wanted) {
  if (Objection objection = differing_settings(stored, wanted, shapes_chains)) return objection;
  if (Objection objection = dropped_point(stored, wanted)) return objection;
  if (wanted.chains < stored.chains) {
    return fmt::format("scan.chains is {} there and only {} here", stored.chains, wanted.chains);
  }
  if (stored.precision && wanted.precision && *wanted.precision > *stored.precision) {
    return fmt::format("scan.precision is {} there and only {} here", *stored.precision, *wanted.precision);
  }
  return std::nullopt;
}

Objection objection_to_merging(const Config& first, const Config& second) {
  return differing_settings(first, second, shapes_observables);
}

bool same_results(const Config& first, const Config& second, InputUse use) {
  Config renamed = second;
  renamed.file = first.file;
  return settings(first, use) == settings(renamed, use);
}

std::string chain_settings(const Config& config, bool running) {
  std::string text;
  for (const auto& [key, value] : settings(config)) {
    if (shapes_chains(key) && (running || !key.starts_with("model.running."))) {
      text += fmt::format("{}={}\n", key, value);
    }
  }
  return text;
}

}  // namespace bfkl
