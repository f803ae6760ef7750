#include <fmt/format.h>

#include "app/commands.hpp"
#include "app/existing.hpp"
#include "app/publish.hpp"
#include "app/terminal.hpp"
#include "cluster/parallel/launcher.hpp"
#include "cluster/storage/draft.hpp"
#include "runtime/log.hpp"
#include "scan/summary/solve.hpp"

namespace bfkl {
namespace {

/// Solving the same input again replaces nothing of value.
void refuse_other_solution(const Path& output, const Config& config) {
  if (!exists(output)) return;
  std::string objection;
  try {
    if (same_results(read_inputs_of(output).inputs.front(), config, InputUse::solving)) return;
    objection = output.string() + " holds the solution of another input";
  } catch (const UnreadableFile& error) {
    objection = error.what();
  }
  throw InputError(objection + ". Choose another --output, or replace it with --overwrite");
}

}  // namespace

void solve_command(World& world, const Options& options) {
  world.on_root([&] {
    const Config config = load_config(options, InputUse::solving);
    refuse_unconnected_copies(world.size());
    const Workspace workspace(config.file);
    check_output_file(options, workspace.output());
    check_json_file(options, workspace.output());
    const Lock lock(workspace.folder());
    refuse_other_kind(workspace, FileKind::solver);
    if (!options.overwrite) refuse_other_solution(workspace.output(), config);
    workspace.match_privacy();
    workspace.remove_drafts();

    const Catalog catalog({config});
    Summary summary = solve(config).summary;
    Draft draft(workspace);
    const Results results = publish_draft(draft, catalog, std::move(summary), {.command = "solve"});
    log_info(fmt::format("wrote {}", workspace.output().string()));
    show_results(options, results);
  });
}

}  // namespace bfkl
