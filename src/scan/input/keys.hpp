// Every input key: its name, its bounds, its place in a Config or a point, and when it applies.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "scan/input/config.hpp"
#include "scan/input/values.hpp"
#include "scan/input/words.hpp"

namespace bfkl::input {

template <class Subject>
struct Condition {
  bool (*holds)(const Subject&) = nullptr;  ///< null for always
  std::string_view otherwise{};             ///< the cause to give for a key that would be ignored

  bool operator()(const Subject& subject) const { return holds == nullptr || holds(subject); }
};

/// What a key that may be scanned takes. With none of these, it takes an impact factor's table.
struct Domain {
  std::optional<Interval> numbers{};
  bool whole = false;
  Words words{};

  std::string (*read_name)(const Entry&) = nullptr;  ///< for any text, in place of `words`

  bool is_table() const { return !numbers && words.front().empty() && read_name == nullptr; }
};

/// The word for an optional key that is not set.
constexpr std::string_view unset = "none";

/// A key that may be scanned: it is a field of each point.
struct AxisKey {
  Domain domain{};
  void (*set)(const Value&, PointSpec&) = nullptr;
  Value (*get)(const PointSpec&) = nullptr;
  Condition<PointSpec> applies{};

  /// The word at which a point's canonical key leaves this key out. A new key needs one, or a condition that
  /// no older input meets, for stored journals to be recognised.
  std::string_view silent{};

  std::optional<double> neutral{};  ///< a value that may be given even where the key does not apply
};

/// A key with one value for the whole run.
struct RunKey {
  void (*read)(const Entry&, Config&) = nullptr;
  std::string (*write)(const Config&) = nullptr;  ///< TOML; empty for an optional key that is not set
  Condition<Config> applies{};
};

/// The solver ignores the keys of sampling.
enum class KeyUse { all, sampling };

/// A key has `axis` or `run`. One with neither is read and written with the table that it is a part of.
struct Key {
  std::string_view name;
  KeyUse use = KeyUse::all;
  AxisKey axis{};
  RunKey run{};
  std::string_view older_name{};  ///< reads the same, and stands in canonical keys

  bool is_axis() const { return axis.set != nullptr; }
};

/// In the order in which they are applied and written: a key may depend on those before it.
std::span<const Key> all_keys();

}  // namespace bfkl::input
