// The tables of parton densities that a run keeps, so that no later command needs LHAPDF. A stored input
// gives each set's digest, which names its numbers here and shows any damage to them.
#pragma once

#include <span>

#include "cluster/storage/hdf5.hpp"
#include "scan/input/config.hpp"

namespace bfkl {

/// The group /partons of a result file, which is left out if no input has a collider.
void write_partons(hid_t file, std::span<const Config> inputs);

/// Gives stored inputs their tables. Throws h5::Error if one is damaged.
void read_partons(hid_t file, std::span<Config> inputs);

/// The same for the folder of an unfinished run. Reading returns false if a table is missing or damaged.
void write_partons(const Path& folder, const Config& input);
bool read_partons(const Path& folder, Config& input);

}  // namespace bfkl
