// The rules of [collider], and its sets of parton densities.
#pragma once

#include "scan/input/config.hpp"
#include "scan/input/entries.hpp"

namespace bfkl::input {

/// Also refuses what needs a collider in an input that has none.
void check_collider(const Config& config, const Entries& entries, bool solving);

/// Tabulates each set that the input names, and refuses points that reach beyond its grid.
void read_parton_sets(const Entries& entries, Config& config);

}  // namespace bfkl::input
