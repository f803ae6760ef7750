// What a command may do about the results that are already under its output's name.
#pragma once

#include <optional>
#include <string>

#include "cluster/storage/result_file.hpp"
#include "cluster/storage/workspace.hpp"

namespace bfkl {

/// What a run can build on.
struct Existing {
  std::optional<ResultFile> file;
  std::optional<Config> unfinished;  ///< the input of the journals
  bool up_to_date = false;           ///< the file is this very run's, and no journal has more
};

/// Throws InputError unless the run may carry on whatever is there. Writes nothing.
Existing inspect_existing(const Workspace& workspace, const Manifest& run);

/// Whether --overwrite applies to a run. In a requeued job it spares that job's own work.
bool should_start_over(const Workspace& workspace, const Manifest& run, bool overwrite);

/// Throws InputError if the output holds results of the other kind, which not even --overwrite replaces.
void refuse_other_kind(const Workspace& workspace, FileKind kind);

/// Refuses the solver's file, with `why` at the end of the message. Warns if a later run is unfinished.
void require_sampled_run(const ResultFile& file, const std::string& why);

/// A warning only, since the forecast is rough and room may be made before the merge.
void warn_of_small_disk(const Workspace& workspace, double expected_bytes);

/// Throws InputError, with what the user can do instead.
[[noreturn]] void refuse_to_resume(const Path& place, const std::string& objection);

}  // namespace bfkl
