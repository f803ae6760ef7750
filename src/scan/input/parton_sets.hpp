// The sets of parton densities that an input names.
#pragma once

#include "scan/input/config.hpp"
#include "scan/input/entries.hpp"

namespace bfkl::input {

/// Tabulates each set that the input names, and refuses points that reach beyond its grid.
void read_parton_sets(const Entries& entries, Config& config);

}  // namespace bfkl::input
