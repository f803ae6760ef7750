// A result file's name, and the folder beside it that holds the work until the file is complete.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cluster/storage/file.hpp"
#include "scan/input/config.hpp"
#include "scan/plan/reuse.hpp"

namespace bfkl {

/// What the journals are for.
struct Manifest {
  Config config;
  Arithmetic arithmetic;
  std::string job;  ///< SLURM's number of the job that last worked here, if any
};

/// Only the holder of the folder's Lock may call the functions that write.
class Workspace {
 public:
  /// Follows symbolic links, so that all names of a file share one folder, on the file's own disk.
  explicit Workspace(const Path& output);

  const Path& output() const { return output_; }
  const Path& folder() const { return folder_; }

  /// Each rank appends to the journal of its own number, in every attempt.
  Path journal(std::uint32_t number) const;

  /// Rising.
  std::vector<std::uint32_t> journals() const;

  bool has_unfinished_run() const;

  /// Empty if it is missing or damaged.
  std::optional<Manifest> manifest() const;
  void write_manifest(const Manifest& manifest) const;

  /// Empty files by which an attempt tells later ones what became of it.
  enum class Mark {
    stopped,   ///< it was stopped
    merging,   ///< it is merging through parallel HDF5, or died of that
    replaced,  ///< it deleted the output, whose mode and owner this file has
  };
  Path mark(Mark kind) const;

  /// Closes the folder to those who may not read the output.
  void match_privacy() const;

  /// Deletes the output and all work.
  void start_over() const;

  /// Names that no earlier run, which may not be quite dead, can be writing to. A probe is an empty file for
  /// other ranks to look for.
  Path new_draft() const;
  Path new_probe() const;
  void remove_drafts() const;

  /// Removes all but the lock and the `kept` file.
  void clear(const Path& kept = {}) const;

 private:
  std::vector<Path> entries() const;

  Path output_;
  Path folder_;
};

/// For each point, a hash of all that decides its chains. Every journal record carries one.
std::vector<std::uint64_t> point_fingerprints(const Config& config, const Arithmetic& arithmetic);

}  // namespace bfkl
