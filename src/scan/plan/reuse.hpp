// When stored work may be carried on or merged. Each check returns its objection, which names the key.
#pragma once

#include <cstdint>
#include <map>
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

/// Chains of older algorithms are taken as they are. A newer one may keep sums that this build would misread.
Objection objection_to_algorithm(const Arithmetic& stored);

/// The same, and a run must round throughout as it began.
Objection objection_to_mixing(const Arithmetic& stored, const Arithmetic& wanted);

/// A name must stand for one version of a set of parton densities.
Objection objection_to_partons(const std::map<std::string, TabulatedSet>& stored, const Config& wanted);

/// A run may add points, chains or precision to `stored`, and change the analysis.
Objection objection_to_resuming(const Config& stored, const Config& wanted);

/// Runs may differ in their points, in all of [scan], in the analysis and in the number of stored ladders.
Objection objection_to_merging(const Config& first, const Config& second);

/// Whether the two differ in nothing but the names of the output and of the observable's file.
bool same_results(const Config& first, const Config& second, InputUse use = InputUse::sampling);

/// The number in `wanted` of each point of `stored`, which it may resume. It gains the added points it lacks,
/// and takes the stored parton densities.
std::vector<std::uint32_t> carry_over_points(const Config& stored, Config& wanted);

}  // namespace bfkl
