// The rules that tie one key to another.
#pragma once

#include "scan/input/config.hpp"
#include "scan/input/entries.hpp"

namespace bfkl::input {

/// Those that hold for the sampler and the solver alike.
void check_models(const Config& config, const Entries& entries, bool solving);

void check_sampling(const Config& config, const Entries& entries);

/// Tabulates each set that the input names, and refuses points that reach beyond its grid.
void read_parton_sets(const Entries& entries, Config& config);

}  // namespace bfkl::input
