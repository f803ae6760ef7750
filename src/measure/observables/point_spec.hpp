// Everything that decides what one chain computes, but for its seed and number.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>

#include "bfkl/jets.hpp"
#include "bfkl/model.hpp"
#include "physics/collider.hpp"

namespace bfkl {

enum class Method { exact, paper };

constexpr std::uint64_t all_ladders = std::numeric_limits<std::uint64_t>::max();

// Method `paper` spends its time on sweeps, so it has defaults of its own.
constexpr std::uint64_t default_paper_samples = 512;
constexpr std::uint64_t default_paper_sweeps = 600;

struct PointSpec {
  Model model;
  double Y = 0;
  Method method = Method::exact;
  double q_max = 100;  ///< GeV; method `paper` only
  std::uint64_t sweeps = 0;
  std::uint64_t samples = 20'000;  ///< trial ladders a chain
  std::uint64_t bins = 50;
  std::uint64_t stored_ladders = 100;  ///< at most, a chain; or `all_ladders`
  std::optional<JetSettings> jets;
  std::optional<Collider> collider;

  /// Test hooks, not input keys. They may change the cost and never the result.
  double guide_distortion = 0;
  double bound_factor = 1;  ///< multiplies the von Neumann bound

  bool operator==(const PointSpec&) const = default;
};

}  // namespace bfkl
