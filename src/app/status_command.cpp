#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "app/commands.hpp"
#include "app/terminal.hpp"
#include "cluster/storage/lock.hpp"
#include "cluster/storage/result_file.hpp"
#include "cluster/storage/sources.hpp"
#include "runtime/log.hpp"
#include "scan/plan/quantities.hpp"
#include "scan/plan/summarise.hpp"

namespace bfkl {
namespace {

Results with_heading(Summary summary, const RunRecord::Status& status, const std::string& detail) {
  Results results = results_of(std::move(summary), {.command = "status", .status = status});
  results.table = fmt::format("{}{}: {:.0f}% done, {} of {}\n\n{}", status.state, detail,
                              std::floor(100 * status.fraction_done), status.tasks_done,
                              counted(status.tasks_expected, "chain"), results.table);
  return results;
}

Results finished_status(const Workspace& workspace) {
  const ResultFile file = read_result_file(workspace.output());
  if (file.kind == FileKind::solver)
    throw InputError(file.path.string() + " holds the solver's results, not a run");
  Catalog catalog(file.inputs);
  add_chains(file, 0, catalog);
  ChainReader reader(file.path);
  Summary summary = summarise(catalog, [&](const Piece& piece) { return reader.state(piece.position); });
  return with_heading(std::move(summary), {"finished", catalog.pieces.size(), catalog.pieces.size(), 1}, "");
}

/// Up to the first round that is not stored whole, or the last. `config` gains that round's points.
Plan::Counts progress_of(Config& config, std::span<const Piece> pieces, const StateReader& read_state) {
  for (Rounds rounds(config, read_state);;) {
    const Plan plan = rounds.plan(pieces);
    if (!plan.done() || !rounds.advance(plan, pieces)) return plan.counts();
  }
}

Results unfinished_status(const Workspace& workspace, const Manifest& manifest) {
  Config config = manifest.config;
  JournalScan scan = scan_journals(workspace, workspace.journals(), manifest, ScanFor::looking);
  if (scan.flaws.damaged > 0) log_warning(counted(scan.flaws.damaged, "damaged record") + " left out");
  if (exists(workspace.output())) {
    const ResultFile earlier = read_result_file(workspace.output());
    if (earlier.inputs.size() > 1 || objection_to_resuming(earlier.inputs.front(), config)) {
      throw std::runtime_error(
          fmt::format("{} and its journals are of different runs", earlier.path.string()));
    }
    carry_over_chains(earlier, config, scan.pieces);
  }
  keep_unbroken(scan.pieces);

  Sources sources(workspace, {workspace.output()});
  const StateReader read_state = sources.state_reader();
  Summary summary = summarise(Catalog(config, scan.pieces), read_state, false);
  const Plan::Counts counts = progress_of(config, scan.pieces, read_state);
  const std::optional<std::string> holder = lock_holder(workspace.folder());
  return with_heading(
      std::move(summary),
      {holder ? "running" : "stopped", counts.reused, counts.expected,
       counts.reused >= counts.expected ? 1 : std::min(1.0, counts.reused_seconds / counts.expected_seconds)},
      holder ? fmt::format(" ({})", *holder) : "");
}

/// It takes no lock, so the run may finish and remove its journals meanwhile. Then it looks again.
Results look_at(const Workspace& workspace, const Config* input) {
  constexpr int looks = 3;
  for (int look = 1;; ++look) {
    try {
      if (const std::optional<Manifest> manifest = workspace.manifest()) {
        Results results = unfinished_status(workspace, *manifest);
        if (workspace.has_unfinished_run()) return results;
      }
      if (exists(workspace.output())) return finished_status(workspace);
      if (input && lock_holder(workspace.folder())) {
        if (input->axis("collider.pdf") !=
            nullptr)  // its journals go by the densities, which are not read here
          throw std::runtime_error("the run is only just starting; ask again in a moment");
        return unfinished_status(workspace, {*input, current_arithmetic(), ""});
      }
      throw std::runtime_error(
          workspace.has_unfinished_run()
              ? fmt::format("the input in {} is damaged; the run's own command repairs it",
                            workspace.folder().string())
              : fmt::format("no run has been started for {}", workspace.output().string()));
    } catch (const std::runtime_error&) {
      if (look == looks) throw;
    }
  }
}

}  // namespace

void status_command(World& world, const Options& options) {
  world.on_root([&] {
    const std::string& name = options.files.front();
    std::optional<Config> input;
    if (!is_hdf5_file(name) && !Workspace(name).has_unfinished_run())
      input = load_config(options, InputUse::looking);
    const Workspace workspace(input ? input->file : name);
    check_json_file(options, workspace.output());
    show_results(options, look_at(workspace, input ? &*input : nullptr));
  });
}

}  // namespace bfkl
