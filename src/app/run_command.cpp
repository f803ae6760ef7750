#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <optional>
#include <stdexcept>

#include "app/commands.hpp"
#include "app/existing.hpp"
#include "app/publish.hpp"
#include "app/sampling.hpp"
#include "app/terminal.hpp"
#include "bfkl/jets.hpp"
#include "cluster/parallel/launcher.hpp"
#include "cluster/parallel/merge.hpp"
#include "measure/chain/chain.hpp"
#include "scan/plan/log.hpp"
#include "scan/plan/quantities.hpp"
#include "scan/plan/stop.hpp"
#include "scan/plan/summarise.hpp"

namespace bfkl {
namespace {

/// One attempt at a scan. The lock, the pieces and the results are the root's.
class Attempt {
 public:
  Attempt(World& world, const Options& options, const Config& config)
      : world_(world),
        options_(options),
        manifest_{config, current_arithmetic(), slurm_job()},
        workspace_(config.file),
        sources_(workspace_, {workspace_.output()}),
        record_{.command = "run", .ranks = world.size(), .threads = options.threads} {}

  void run() {
    require_one_arithmetic(world_);
    world_.on_root([&] { claim_output(); });
    if (world_.broadcast(Message().put(existing_.up_to_date)).take<bool>()) {
      world_.on_root([&] { recall_results(); });
    } else {
      compute_results();
    }
    lock_.reset();
    world_.on_root([&] { show_results(options_, results_.table, results_.json); });
  }

 private:
  void claim_output() {
    check_json_file(options_, workspace_.output());
    std::error_code ignored;
    if (!options_.overwrite && is_regular_file(workspace_.output(), ignored) &&
        !exists(workspace_.folder(), ignored)) {
      // Printing finished results needs neither the lock nor a writable folder.
      existing_ = inspect_existing(workspace_, manifest_);
      if (existing_.up_to_date) return;
    }
    check_output_file(options_, workspace_.output());
    lock_.emplace(workspace_.folder());
    if (should_start_over(workspace_, manifest_, options_.overwrite)) {
      refuse_other_kind(workspace_, FileKind::monte_carlo);
      std::filesystem::remove(workspace_.output());
      workspace_.clear();
    } else if (options_.overwrite) {
      log_info("this job was requeued, so it carries on in spite of --overwrite");
    }
    existing_ = inspect_existing(workspace_, manifest_);
    workspace_.remove_drafts();
    journals_ = workspace_.journals();
  }

  void recall_results() {
    Catalog catalog(existing_.file->inputs);
    add_chains(*existing_.file, 0, catalog);
    record_.tasks_reused = catalog.pieces.size();
    results_ =
        Results(summarise(catalog, [&](const Piece& piece) { return sources_.state(piece); }), record_);
    if (lock_) workspace_.clear();
    log_info(fmt::format("{} is already finished: reusing all {}, computing nothing",
                         workspace_.output().string(), counted(record_.tasks_reused, "chain")));
  }

  void compute_results() {
    bool has_begun = false;
    try {
      world_.on_root([&] {
        if (existing_.unfinished) carry_over_points(*existing_.unfinished, manifest_.config);
        if (existing_.file) carry_over_chains(*existing_.file, manifest_.config, pieces_);
      });
      share_stored_parts(world_, manifest_.config);
      const JournalScan scan = scan_journals_together(world_, workspace_, journals_, manifest_);
      world_.on_root([&] { take_stock(scan); });
      has_begun = true;
      if (world_.is_root() && manifest_.config.common.jets) std::fputs(fastjet_banner().c_str(), stderr);
      const std::uint32_t first_journal = journals_.empty() ? 0 : journals_.back() + 1;
      sample_chains(world_, {manifest_, workspace_, sources_, first_journal}, pieces_, record_);
      std::optional<Catalog> catalog;
      std::optional<MergeOrder> order;
      world_.on_root([&] {
        catalog.emplace(manifest_.config, std::move(pieces_));
        order.emplace(MergeOrder{workspace_, *lock_, *catalog, manifest_.arithmetic, record_});
      });
      has_sampled_ = true;
      results_ = publish_results(world_, sources_, order ? &*order : nullptr);
    } catch (const SharedFailure& failure) {
      if (failure.status() == ExitStatus::stopped) world_.on_root([&] { report_stop(); });
      if (!has_begun) throw;
      throw SharedFailure(
          ExitStatus::failed,
          fmt::format(
              "{}. The work so far is kept in {}; once that is put right, the same command carries on",
              failure.what(), workspace_.folder().string()));
    }
    if (!world_.is_root()) return;
    log_info(
        fmt::format("wrote {} after {}", workspace_.output().string(), format_seconds(elapsed_seconds())));
  }

  void take_stock(const JournalScan& scan) {
    // A damaged manifest takes the list of added points with it. Their chains are computed again.
    const bool may_be_added = manifest_.config.intercept_precision && !scan.pieces.empty();
    if (scan.flaws.foreign > 0 && !may_be_added)
      refuse_to_resume(workspace_.folder(), "its journals are of another input");
    pieces_.insert(pieces_.end(), scan.pieces.begin(), scan.pieces.end());
    keep_unbroken(pieces_);
    const std::size_t restarted = restart_unfinished_chains(pieces_, algorithm_version);
    std::uint64_t most_chains = 0;
    for (const Piece& piece : pieces_) most_chains = std::max(most_chains, piece.chain + 1);
    if (most_chains > manifest_.config.max_chains) {
      refuse_to_resume(workspace_.output(),
                       fmt::format("a point has {} chains there, and {} allows only {} here", most_chains,
                                   manifest_.config.precision || manifest_.config.intercept_precision
                                       ? "scan.max_chains"
                                       : "scan.chains without scan.precision",
                                   manifest_.config.max_chains));
    }
    if (restarted > 0) {
      log_info(fmt::format("starting {} of an earlier algorithm_version again; finished ones are kept",
                           counted(restarted, "unfinished chain")));
    }
    if (scan.flaws.damaged > 0) {
      log_warning(fmt::format("{} in {}; that work is computed again",
                              counted(scan.flaws.damaged, "damaged record"), workspace_.folder().string()));
    }
    if (scan.flaws.torn > 0) {
      log_info(fmt::format("{} from an interrupted write; that work is computed again",
                           counted(scan.flaws.torn, "torn journal record")));
    }
    workspace_.write_manifest(manifest_);
  }

  [[noreturn]] void report_stop() const {
    const char* phase =
        has_sampled_ ? "before the final merge was complete" : "before all chains were complete";
    if (workspace_.mark_stop()) throw Stopped(fmt::format("stopped {}; the same command carries on", phase));
    throw std::runtime_error(fmt::format(
        "stopped {}, with no progress since the last stop. Nothing is lost, but the run needs a longer "
        "time limit or more ranks",
        phase));
  }

  World& world_;
  const Options& options_;
  Manifest manifest_;
  Workspace workspace_;
  std::optional<Lock> lock_;
  Sources sources_;
  std::vector<Piece> pieces_;
  Existing existing_;
  std::vector<std::uint32_t> journals_;
  RunRecord record_;
  bool has_sampled_ = false;
  Results results_;
};

}  // namespace

void run_command(World& world, const Options& options) {
  if (options.max_seconds) stop_within(*options.max_seconds);
  world.together([&] { refuse_unconnected_copies(world.size()); });
  const Config config = load_config(world, options, InputUse::sampling);
  stop_on_signal(SIGINT, true);
  stop_on_signal(SIGTERM, true);
  Attempt(world, options, config).run();
}

}  // namespace bfkl
