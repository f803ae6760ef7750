// Everything that decides what one chain computes, but for its seed and number.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "bfkl/jets.hpp"
#include "bfkl/model.hpp"
#include "physics/collision.hpp"

namespace bfkl {

namespace input {

struct LabelledTable {
  ImpactTable table;
  std::string label;  ///< what a scan over tables calls it; it changes no result

  bool operator==(const LabelledTable&) const = default;
};

/// Of a key: a number, a word such as "running", or an impact factor.
using Value = std::variant<double, std::string, LabelledTable>;

}  // namespace input

/// What picks a process out of processes/list.hpp. The words have static storage.
struct ProcessChoice {
  std::string_view kind = "ladder";   ///< process.kind
  std::string_view method = "exact";  ///< sampler.method
  std::string_view table{};           ///< one that the input must have, such as "collider"

  bool operator==(const ProcessChoice&) const = default;
};

/// What the observables must know of a process's trials.
struct TrialNature {
  bool weighted = true;       ///< guided trials under a von Neumann bound; otherwise every ladder counts as 1
  bool angles_drawn = false;  ///< the records' cosines are of each ladder's own angle, and not means over it
  bool has_slope = true;      ///< the weight depends on Y through the ladder alone
  bool has_records = true;    ///< LadderRecords; without them no observable applies
  bool has_end_angle = true;  ///< the angle between the two ends is measured

  bool operator==(const TrialNature&) const = default;
};

struct Effort {
  std::uint64_t samples = 20'000;
  std::uint64_t sweeps = 0;
};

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

struct PointSpec;

/// The part of a Process that the observables may ask.
class EventMaker {
 public:
  virtual ~EventMaker() = default;

  /// What the records of its accepted ladders hold.
  virtual EventFormat events(const PointSpec& /*spec*/) const { return {}; }
};

struct PointSpec {
  Model model;
  double Y = 0;
  ProcessChoice process{};
  const EventMaker* event_maker = nullptr;  ///< that process
  TrialNature trials{};
  std::map<std::string, input::Value, std::less<>> parameters{};  ///< the process's keys that have no member
  bool alpha_from_pdf = false;                                    ///< then Model::alpha_s does not count
  double q_max = 100;                                             ///< GeV; method `paper` only
  std::uint64_t sweeps = Effort{}.sweeps;
  std::uint64_t samples = Effort{}.samples;  ///< trial ladders a chain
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

inline EventFormat event_format(const PointSpec& spec) {
  return spec.event_maker != nullptr ? spec.event_maker->events(spec) : EventFormat{};
}

}  // namespace bfkl
