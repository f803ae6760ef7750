// Every input key: its name, its bounds, its place in a Config, and when it applies.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "scan/input/config.hpp"
#include "scan/input/values.hpp"

namespace bfkl::input {

struct Condition {
  bool (*holds)(const Config&) = nullptr;  ///< null for always
  std::string_view otherwise;              ///< the cause to give for a key that would be ignored
};

/// The solver ignores the keys of sampling.
enum class KeyUse { all, sampling };

struct Key {
  std::string_view name;
  KeyUse use = KeyUse::all;
  void (*read)(const Entry&, Config&) = nullptr;
  std::string (*write)(const Config&) = nullptr;  ///< TOML; empty for an optional key that is not set
  Condition condition = {};

  bool applies(const Config& config) const { return condition.holds == nullptr || condition.holds(config); }
};

/// In the order in which they are read and written: a key may depend on those before it.
std::span<const Key> all_keys();

}  // namespace bfkl::input
