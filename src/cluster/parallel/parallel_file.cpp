#include "cluster/parallel/parallel_file.hpp"

#include <fmt/format.h>
#include <mpi.h>
#include <sys/vfs.h>

#include <chrono>
#include <optional>
#include <string>
#include <thread>

#include "cluster/storage/lock.hpp"
#include "scan/input/reader.hpp"

namespace bfkl {
namespace {

/// ROMIO takes the text before a colon for a type of file system, and parts of Open MPI overrun a buffer with
/// a long path. Such a file is named through a descriptor of its folder.
class PathForMpi {
 public:
  explicit PathForMpi(const Path& file) : path_(file) {
    constexpr std::size_t longest_safe = 200;
    if (path_.string().find(':') == std::string::npos && path_.string().size() <= longest_safe) return;
    folder_.emplace(folder_of(file), File::Mode::read);
    path_ = Path(fmt::format("/proc/self/fd/{}", folder_->descriptor())) / file.filename();
  }

  const Path& path() const { return path_; }

 private:
  Path path_;
  std::optional<File> folder_;
};

/// NFS may remember that a name was missing. Listing its folder makes it ask the server again.
bool appears(const Path& file) {
  std::error_code ignored;
  for (int look = 0; look < 20; ++look) {
    if (exists(file, ignored)) return true;
    for (const Path& folder : {folder_of(folder_of(file)), folder_of(file)})
      std::filesystem::directory_iterator{folder, ignored};  // NOLINT(bugprone-unused-raii)
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
  return false;
}

/// Where locks fail, ROMIO's driver for NFS aborts the job. Lustre is often mounted without them, and its
/// driver takes none for contiguous writes.
void require_locks(const Path& file) {
  constexpr long lustre = 0x0BD00BD0;
  struct statfs system {};
  if (statfs(file.c_str(), &system) == 0 && system.f_type == lustre) return;
  if (!File(file, File::Mode::read).can_be_locked()) throw h5::Error("file locks fail on " + host_name());
}

}  // namespace

Path share_name(World& world, const Workspace& workspace, const Path& file) {
  return workspace.folder() /
         world.broadcast(Message().put_list(file.filename().string())).take_list<std::string>();
}

void require_shared_folder(World& world, const Workspace& workspace) {
  if (world.size() == 1) return;
  // Only a file with a new name tells this folder from an old one, or a copy, on a host's own disk.
  std::optional<ScratchFile> probe;
  world.on_root([&] { probe.emplace(workspace.new_probe()).create(); });
  const Path path = share_name(world, workspace, probe ? probe->path() : Path());
  world.together([&] {
    if (!appears(path)) {
      throw InputError(fmt::format(
          "rank {} on {} cannot see rank 0's {}; the output must be on a file system that all ranks share",
          world.rank(), host_name(), workspace.folder().string()));
    }
    try {
      File(path, File::Mode::update).close();
    } catch (const std::system_error& error) {
      throw InputError(fmt::format("rank {} on {} cannot write in {}: {}", world.rank(), host_name(),
                                   workspace.folder().string(), error.code().message()));
    }
  });
}

std::string write_together(World& world, const Path& file, const std::function<void(hid_t)>& write,
                           const std::function<void()>& verify) {
  bool hdf5_failed = false;
  const auto step = [&](const std::function<void()>& action) {
    world.together([&] {
      try {
        action();
      } catch (const h5::Error& error) {
        hdf5_failed = true;
        throw std::runtime_error(fmt::format("cannot write {}: {}", file.string(), error.what()));
      }
    });
  };
  try {
    // Opening and closing are collective, and spin. So all ranks must be ready, and known to get that far.
    std::optional<PathForMpi> name;
    h5::Handle handle;
    step([&] {
      File(file, File::Mode::update).close();
      require_locks(file);
      name.emplace(file);
    });
    step([&] {
      const h5::Handle access(H5Pcreate(H5P_FILE_ACCESS));
      h5::check(H5Pset_fapl_mpio(access, MPI_COMM_WORLD, MPI_INFO_NULL));
      handle = h5::open_file(name->path(), true, access);
    });
    step([&] { write(handle); });
    step([&] { handle.close(); });
    step(verify);
    return "";
  } catch (const SharedFailure& failure) {
    if (world.any(hdf5_failed)) return failure.what();
    throw;
  }
}

}  // namespace bfkl
