// Points of deep-inelastic scattering, made as a user makes them: from an input.
#pragma once

#include <string>
#include <vector>

#include "scan/input/reader.hpp"

namespace bfkl::test {

inline const std::string least_collision =
    "[scan]\nalpha_s = 0.2\nx = 1e-3\n[process]\nkind = \"dis\"\nQ2 = 10\n";

/// `settings` are as --set takes them.
inline Config collision_config(const std::vector<std::string>& settings) {
  return parse_input(least_collision, "in.toml", settings, InputUse::looking);
}

inline PointSpec collision_with(const std::vector<std::string>& settings, std::uint64_t samples = 1) {
  PointSpec spec = collision_config(settings).point(0);
  spec.samples = samples;
  return spec;
}

}  // namespace bfkl::test
