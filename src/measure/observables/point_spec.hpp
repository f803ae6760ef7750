// Everything that decides what one chain computes, but for its seed and number.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>

#include "bfkl/jets.hpp"
#include "bfkl/model.hpp"
#include "physics/collider.hpp"

namespace bfkl {

enum class Method { exact, paper };

class OwnLibrary;
class OwnResults;

/// The observable of a user's own; see measure/own.
struct OwnObservable {
  std::string file;                           ///< it changes no result
  std::string digest;                         ///< of its content, by which stored work recognises it
  std::shared_ptr<const OwnResults> results;  ///< null if a command only looks at a typed input
  std::shared_ptr<const OwnLibrary> library;  ///< only for sampling
  bool is_filled = true;                      ///< a point that was added for the intercept leaves it null

  bool operator==(const OwnObservable& other) const {
    return digest == other.digest && is_filled == other.is_filled;
  }
};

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
  std::optional<OwnObservable> observable{};

  /// Test hooks, not input keys. They may change the cost and never the result.
  double guide_distortion = 0;
  double bound_factor = 1;  ///< multiplies the von Neumann bound

  bool operator==(const PointSpec&) const = default;
};

}  // namespace bfkl
