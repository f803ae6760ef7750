// All ranks writing one HDF5 file.
#pragma once

#include <functional>
#include <stdexcept>

#include "cluster/parallel/world.hpp"
#include "cluster/storage/hdf5.hpp"
#include "cluster/storage/workspace.hpp"

namespace bfkl {

/// The root gives a file in the workspace's folder, and each rank gets the path that it has there.
Path share_name(World& world, const Workspace& workspace, const Path& file);

/// Throws SharedFailure unless every rank sees the very folder that the root has locked.
void require_shared_folder(World& world, const Workspace& workspace);

/// Every rank opens the file, does its `write`, closes the file, and then checks its part with `verify`.
/// Returns nothing, or a failure in HDF5 or MPI-IO, which one writer may not meet. Throws any other.
std::string write_together(World& world, const Path& file, const std::function<void(hid_t)>& write,
                           const std::function<void()>& verify);

}  // namespace bfkl
