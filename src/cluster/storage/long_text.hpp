// Reading one very long text of an HDF5 file, such as /summary, in no more memory than the text.
#pragma once

#include <string>

#include "cluster/storage/hdf5.hpp"

namespace bfkl::h5 {

/// `dataset` holds one text of variable length, and belongs to the file at `path`. Throws h5::Error.
std::string read_long_text(hid_t dataset, const Path& path);

}  // namespace bfkl::h5
