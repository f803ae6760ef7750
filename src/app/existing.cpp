#include "app/existing.hpp"

#include <fmt/format.h>

#include "app/run_record.hpp"
#include "cluster/parallel/launcher.hpp"
#include "runtime/log.hpp"
#include "scan/plan/quantities.hpp"
#include "scan/plan/reuse.hpp"

namespace bfkl {
namespace {

constexpr const char* ways_out = "Choose another --output, or start again with --overwrite";

Objection objection_to_run(const Config& stored, const Arithmetic& arithmetic, const Manifest& run) {
  if (Objection objection = objection_to_mixing(arithmetic, run.arithmetic)) return objection;
  return objection_to_resuming(stored, run.config);
}

ResultFile read_earlier_run(const Path& path) try {
  return read_result_file(path);
} catch (const UnreadableFile& error) {
  throw InputError(fmt::format("{}. {}", error.what(), ways_out));
}

}  // namespace

Existing inspect_existing(const Workspace& workspace, const Manifest& run) {
  refuse_other_kind(workspace, FileKind::monte_carlo);
  Existing existing;
  if (exists(workspace.output())) {
    const ResultFile& file = existing.file.emplace(read_earlier_run(workspace.output()));
    if (file.inputs.size() > 1) refuse_to_resume(file.path, "`reduce` merged it from several runs");
    if (const Objection objection = objection_to_run(file.inputs.front(), file.arithmetic, run)) {
      refuse_to_resume(file.path, *objection);
    }
    existing.up_to_date = same_results(file.inputs.front(), run.config);
  }
  const std::optional<Manifest> unfinished = workspace.manifest();
  if (unfinished) {
    existing.unfinished = unfinished->config;
    if (const Objection objection = objection_to_run(unfinished->config, unfinished->arithmetic, run)) {
      refuse_to_resume(workspace.folder(), *objection);
    }
  }
  const bool same_journals = unfinished && same_results(unfinished->config, run.config);
  existing.up_to_date = existing.up_to_date && (same_journals || workspace.journals().empty());
  return existing;
}

bool should_start_over(const Workspace& workspace, const Manifest& run, bool overwrite) {
  if (!overwrite || !is_requeued_job()) return overwrite;
  // The job's first attempt may have ended before it cleared what was there.
  if (workspace.has_unfinished_run()) {
    const std::optional<Manifest> unfinished = workspace.manifest();
    // Journals of this same input are worth keeping whoever wrote them last: they give the same bits.
    return unfinished && unfinished->job != run.job &&
           !(unfinished->arithmetic == run.arithmetic && same_results(unfinished->config, run.config));
  }
  try {
    return job_of_summary(read_summary_json(workspace.output())) != run.job;
  } catch (const UnreadableFile&) {
    return true;
  }
}

void refuse_other_kind(const Workspace& workspace, FileKind kind) {
  std::optional<FileKind> found;
  if (workspace.has_unfinished_run()) found = FileKind::monte_carlo;
  try {
    found = read_inputs_of(workspace.output()).kind;
  } catch (const UnreadableFile&) {
    // It is of neither kind.
  }
  if (!found || *found == kind) return;
  throw InputError(
      fmt::format("{} holds the {} results, which this command never replaces. Choose another --output",
                  workspace.output().string(), *found == FileKind::solver ? "solver's" : "Monte Carlo's"));
}

void require_sampled_run(const ResultFile& file, const std::string& why) {
  if (file.kind == FileKind::solver)
    throw InputError(file.path.string() + " holds the solver's results" + why);
  if (Workspace(file.path).has_unfinished_run())
    log_warning(file.path.string() + " is being extended; only its finished part is used");
}

void warn_of_small_disk(const Workspace& workspace, double expected_bytes) {
  std::error_code ignored;  // then the room counts as endless
  const auto available = static_cast<double>(space(folder_of(workspace.output()), ignored).available);
  if (available >= expected_bytes) return;
  log_warning(
      fmt::format("the disk of {} has only {} free, and the run needs about {} by the end of its merge",
                  workspace.output().string(), format_bytes(available), format_bytes(expected_bytes)));
}

void refuse_to_resume(const Path& place, const std::string& objection) {
  throw InputError(fmt::format("{} holds a run that this one cannot carry on: {}. {}", place.string(),
                               objection, ways_out));
}

}  // namespace bfkl
