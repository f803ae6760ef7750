// All ranks writing one HDF5 file, and finding out beforehand whether they can.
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

enum class Writers { all_ranks, one };

/// Tries parallel HDF5 on a small file in the shared folder. If it does not work, the log says why.
Writers choose_writers(World& world, const Workspace& workspace);

/// A failure in HDF5 or MPI-IO, which one writer may not meet.
class ParallelWriteFailure : public SharedFailure {
 public:
  using SharedFailure::SharedFailure;
};

/// Every rank opens the file, does its `write`, closes the file, and then checks its part with `verify`.
void write_together(World& world, const Path& file, const std::function<void(hid_t)>& write,
                    const std::function<void()>& verify);

void warn_of_one_writer(const std::string& cause);

}  // namespace bfkl
