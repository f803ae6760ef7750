#include <fmt/format.h>

#include "app/commands.hpp"
#include "app/existing.hpp"
#include "app/publish.hpp"
#include "app/terminal.hpp"
#include "cluster/parallel/launcher.hpp"
#include "cluster/storage/draft.hpp"
#include "scan/plan/log.hpp"
#include "scan/plan/summarise.hpp"

namespace bfkl {
namespace {

/// Solving the same input again replaces nothing of value.
void refuse_other_solution(const Path& output, const Config& config) {
  if (!exists(output)) return;
  std::string objection;
  try {
    if (same_results(read_result_file(output).inputs.front(), config, InputUse::solving)) return;
    objection = output.string() + " holds the solution of another input";
  } catch (const UnreadableFile& error) {
    objection = error.what();
  }
  throw InputError(objection + ". Choose another --output, or replace it with --overwrite");
}

}  // namespace

void solve_command(World& world, const Options& options) {
  const Config config = load_config(world, options, InputUse::solving);
  world.on_root([&] {
    refuse_unconnected_copies(world.size());
    const Workspace workspace(config.file);
    check_output_file(options, workspace.output());
    check_json_file(options, workspace.output());
    const Lock lock(workspace.folder());
    refuse_other_kind(workspace, FileKind::solver);
    if (!options.overwrite) refuse_other_solution(workspace.output(), config);
    workspace.remove_drafts();

    const Catalog catalog({config});
    const Summary summary = solve(catalog);
    const Results results(summary, {.command = "solve"});
    Draft(workspace).publish(catalog, summary, results.json);
    log_info(fmt::format("wrote {}", workspace.output().string()));
    show_results(options, results.table, results.json);
  });
}

}  // namespace bfkl
