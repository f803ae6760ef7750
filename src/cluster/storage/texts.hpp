// Reading the texts of an HDF5 file: safely if it is damaged, and in no more memory than they need.
#pragma once

#include <string>
#include <vector>

#include "cluster/storage/hdf5.hpp"

namespace bfkl::h5 {

/// `dataset` holds texts of variable length, and belongs to the file at `path`. Throws h5::Error.
std::vector<std::string> read_texts(hid_t dataset, const Path& path);

}  // namespace bfkl::h5
