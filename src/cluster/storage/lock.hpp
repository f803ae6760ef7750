// Keeps a second run away from a folder, on any file system: it does not use flock.
#pragma once

#include <optional>
#include <string>
#include <thread>

#include "cluster/storage/file.hpp"

namespace bfkl {

/// A run announces itself with an empty file that is named after its process, and holds the lock if it then
/// sees no other. On the same host the name tells whether a rival lives. For other hosts, the holder keeps
/// touching its file. A rival watches for a change in that time stamp and never reads it as a time, since
/// the hosts' clocks need not agree.
class Lock {
 public:
  /// Creates the folder if need be. Throws std::runtime_error if a live run holds it.
  explicit Lock(const Path& folder);
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;

  /// Also removes the folder, if it is empty.
  ~Lock();

  const Path& file() const { return file_; }

  /// Throws if another host took this run for dead, as it may after the process was suspended.
  void check_held() const;

 private:
  void acquire();

  Path file_;
  std::jthread toucher_;
};

std::string host_name();

bool is_lock_file(const Path& path);

/// "process 12 on node3", if a run seems to hold the folder. It writes nothing, but may watch a lock
/// of another host for a few seconds.
std::optional<std::string> lock_holder(const Path& folder);

}  // namespace bfkl
