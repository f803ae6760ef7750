#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <fstream>
#include <optional>

#include "app/commands.hpp"
#include "app/existing.hpp"
#include "app/publish.hpp"
#include "app/sampling.hpp"
#include "app/terminal.hpp"
#include "bfkl/jets.hpp"
#include "cluster/parallel/agreement.hpp"
#include "cluster/parallel/launcher.hpp"
#include "cluster/parallel/merge.hpp"
#include "cluster/parallel/reduction.hpp"
#include "cluster/storage/layout.hpp"
#include "runtime/log.hpp"
#include "runtime/stop.hpp"
#include "scan/chain/chain.hpp"
#include "scan/plan/forecast.hpp"
#include "scan/plan/quantities.hpp"

namespace bfkl {
namespace {

/// One attempt at a scan. The lock, the pieces and the results are the root's, and until the earlier
/// work is known, so is the input.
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
    // Nothing is deleted or written for a job that cannot work.
    if (world_.root_value(lock_.has_value())) require_shared_folder(world_, workspace_);
    world_.on_root([&] { look_at_earlier_work(); });
    world_.root_value(existing_.up_to_date) ? recall_results() : compute_results();
    lock_.reset();
    world_.on_root([&] { show_results(options_, results_); });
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
    workspace_.match_privacy();
  }

  void look_at_earlier_work() {
    if (!lock_) return;
    if (should_start_over(workspace_, manifest_, options_.overwrite)) {
      refuse_other_kind(workspace_, FileKind::monte_carlo);
      workspace_.start_over();
    } else if (options_.overwrite) {
      log_info("this job was requeued, so it carries on in spite of --overwrite");
    }
    existing_ = inspect_existing(workspace_, manifest_);
    workspace_.remove_drafts();
    journals_ = workspace_.journals();
  }

  void recall_results() {
    std::optional<Catalog> catalog;
    world_.on_root([&] { add_chains(*existing_.file, 0, catalog.emplace(existing_.file->inputs)); });
    Summary summary = summarise_together(world_, catalog ? &*catalog : nullptr, sources_.state_reader());
    world_.on_root([&] {
      record_.tasks_reused = catalog->pieces.size();
      results_ = results_of(std::move(summary), record_);
      results_.are_stored = true;
      if (lock_) workspace_.clear();
      log_info(fmt::format("{} is already finished: reusing all {}, computing nothing",
                           workspace_.output().string(), counted(record_.tasks_reused, "chain")));
    });
  }

  void compute_results() {
    bool has_begun = false;
    try {
      world_.on_root([&] {
        if (existing_.unfinished) carry_over_points(*existing_.unfinished, manifest_.config);
        if (existing_.file) carry_over_chains(*existing_.file, manifest_.config, pieces_);
      });
      manifest_.config = std::move(share_inputs(world_, {manifest_.config}, InputUse::sampling).front());
      JournalScan scan = scan_journals_together(world_, workspace_, journals_, manifest_);
      world_.on_root([&] { take_stock(std::move(scan)); });
      has_begun = true;
      if (world_.is_root() && manifest_.config.common.jets) std::fputs(fastjet_banner().c_str(), stderr);
      sample_chains(world_, {manifest_, workspace_, sources_}, pieces_, record_);
      std::optional<MergeOrder> order;
      world_.on_root([&] {
        order = {Catalog(manifest_.config, std::move(pieces_)), manifest_.arithmetic, record_};
      });
      has_sampled_ = true;
      results_ = publish_results(world_, workspace_, sources_, lock_, order);
    } catch (const RanksLost& loss) {
      if (loss.status() != ExitStatus::stopped) throw RanksLost(loss.status(), with_kept_work(loss));
      const Failure stop = note_stop();
      throw RanksLost(stop.status(), fmt::format("{}, so the job {}", loss.what(), stop.what()));
    } catch (const SharedFailure& failure) {
      if (!world_.is_root()) throw;
      if (failure.status() == ExitStatus::stopped) {
        const Failure stop = note_stop();
        throw SharedFailure(stop.status(), stop.what());
      }
      if (!has_begun) throw;
      throw SharedFailure(ExitStatus::failed, with_kept_work(failure));
    }
    if (!world_.is_root()) return;
    log_info(
        fmt::format("wrote {} after {}", workspace_.output().string(), format_seconds(elapsed_seconds())));
  }

  std::string with_kept_work(const Failure& failure) const {
    return fmt::format(
        "{}. The work so far is kept in {}; once that is put right, the same command carries on",
        failure.what(), workspace_.folder().string());
  }

  void take_stock(JournalScan scan) {
    // A damaged manifest takes the list of added points with it. Their chains are computed again.
    const bool may_be_added = manifest_.config.intercept_precision && !scan.pieces.empty();
    if (scan.flaws.foreign > 0 && !may_be_added)
      refuse_to_resume(workspace_.folder(), "its journals are of another input");
    pieces_.insert(pieces_.end(), scan.pieces.begin(), scan.pieces.end());
    const auto journal_bytes = static_cast<double>(extent_of(scan.pieces).bytes());  // roughly
    scan.pieces = {};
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
    warn_of_small_disk(workspace_, forecast(manifest_.config, 1, 1).peak_disk_bytes - journal_bytes);
    workspace_.write_manifest(manifest_);
  }

  /// A second stop without progress is a failure, or a job could requeue for ever.
  Failure note_stop() const {
    const char* phase =
        has_sampled_ ? "before the final merge was complete" : "before all chains were complete";
    const Path mark = workspace_.mark(Workspace::Mark::stopped);
    std::error_code ignored;
    if (record_.has_journalled || !exists(mark, ignored)) {
      std::ofstream{mark}.close();  // a full disk must not turn the stop into a failure
      return {ExitStatus::stopped, fmt::format("stopped {}; the same command carries on", phase)};
    }
    return {
        ExitStatus::failed,
        fmt::format("stopped again {}, with no progress in this attempt. Nothing is lost, but the run needs "
                    "a longer time limit or more ranks",
                    phase)};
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
  world.together([&] { refuse_unconnected_copies(world.size()); });
  Config config;
  world.on_root([&] { config = load_config(options, InputUse::running); });
  config.file = world.broadcast(Message().put_list(config.file)).take_list<std::string>();
  stop_on_signal(SIGINT, true);
  stop_on_signal(SIGTERM, true);
  Attempt(world, options, config).run();
}

}  // namespace bfkl
