// The one table of input keys: those of every process, and each process's own.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "measure/process/process.hpp"
#include "scan/input/config.hpp"
#include "scan/input/values.hpp"

namespace bfkl::input {

/// A key with one value for the whole run.
struct RunKey {
  void (*read)(const Entry&, Config&) = nullptr;
  std::string (*write)(const Config&) = nullptr;  ///< TOML; empty for an optional key that is not set
  Condition<Config> applies{};
};

/// A key has a `field` in each point, or `run`.
struct Key : PointKey {
  RunKey run{};
};

/// In the order in which they are applied and written: a key may depend on those before it.
std::span<const Key> all_keys();

/// The name must be among them.
const Key& key_named(std::string_view name);

/// model.mu takes these words too: its default, and a thousandth of the softer end's momentum.
constexpr std::string_view default_mu = "auto";
constexpr std::string_view small_mu = "small";

}  // namespace bfkl::input
