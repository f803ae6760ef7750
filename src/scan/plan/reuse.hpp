// When stored work may be carried on or merged. Each check returns its objection, which names the key.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "scan/input/config.hpp"
#include "scan/input/reader.hpp"

namespace bfkl {

using Objection = std::optional<std::string>;

/// What decides a chain's bits, beside its input.
struct Arithmetic {
  static constexpr std::int64_t mixed = -1;

  std::int64_t algorithm = 0;
  std::int64_t fused_multiply_add = 0;  ///< 0, 1 or `mixed`

  bool operator==(const Arithmetic&) const = default;
};

/// Of this build, on the instruction set in use.
Arithmetic current_arithmetic();

Objection objection_to_mixing(const Arithmetic& stored, const Arithmetic& wanted);

/// A run may add points, chains or precision to `stored`, and change the analysis.
Objection objection_to_resuming(const Config& stored, const Config& wanted);

/// Runs may differ in all of [scan], in the analysis and in the number of stored ladders.
Objection objection_to_merging(const Config& first, const Config& second);

/// Whether the two differ in nothing but the name of the output.
bool same_results(const Config& first, const Config& second, InputUse use = InputUse::sampling);

/// Every setting that the bits of a chain with this kind of coupling depend on, but for its alpha_s and Y.
std::string chain_settings(const Config& config, bool running);

}  // namespace bfkl
