#include "app/sampling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "cluster/parallel/agreement.hpp"
#include "cluster/parallel/dispatch.hpp"
#include "cluster/parallel/launcher.hpp"
#include "core/simd.hpp"
#include "runtime/log.hpp"
#include "runtime/stop.hpp"
#include "scan/plan/quantities.hpp"
#include "scan/plan/rounds.hpp"

namespace bfkl {
namespace {

void find_cpus_for_threads(World& world, std::size_t threads) {
  if (threads == 1) return;
  const bool may_unbind = world.root_value(world.is_root() && has_default_binding());
  std::size_t fewest = threads;
  world.gather(Message().put(make_room_for_threads(threads, may_unbind)),
               [&](Message& cpus) { fewest = std::min(fewest, cpus.take<std::size_t>()); });
  if (fewest == threads) return;
  log_warning(
      fmt::format("{} threads share {} on a rank. If there are more, give them to it: mpirun --bind-to none, "
                  "or --cpus-per-task in SLURM",
                  threads, counted(fewest, "CPU")));
}

void announce(const Plan& plan, const Config& config, const RunRecord& record) {
  const Plan::Counts& counts = plan.counts();
  log_info(fmt::format("{}, {}{}, on {} of {} ({})", counted(config.typed_count(), "point"),
                       counted(counts.expected, "chain"),
                       config.precision || config.intercept_precision ? " or more" : "",
                       counted(record.ranks, "rank"), counted(record.threads, "thread"), instruction_set()));
  if (counts.reused_seconds > 0) {
    log_info(fmt::format("resuming: reusing {}, with checkpoints {:.0f}% of the work",
                         counted(counts.reused, "finished chain"),
                         100 * counts.reused_seconds / counts.expected_seconds));
  }
  const std::uint64_t tasks = counts.expected - counts.reused;
  if (tasks > 0 && tasks < record.ranks * record.threads) {
    log_warning(fmt::format("there are more {} ({}) than tasks ({}), so some will idle; raise scan.chains",
                            record.threads == 1 ? "ranks" : "threads", record.ranks * record.threads, tasks));
  }
}

/// All ranks work through the root's plan. On the root, `pieces` gains what they wrote.
void sample_round(World& world, const SamplingSetup& setup, Plan* plan, std::vector<Piece>& pieces,
                  RunRecord& record) {
  std::optional<WorkerPool> pool;
  world.together([&] { pool.emplace(setup.manifest, setup.workspace, world.rank(), record.threads); });
  world.end_phase("plan");
  std::vector<Piece> written;
  std::string error;
  if (plan) {
    error = dispatch_tasks(world, *pool, record.threads, *plan, [&](const Piece& piece) {
      written.push_back(piece);
      record.has_journalled = true;
    });
  } else {
    work_on_tasks(world, *pool);
  }
  world.end_phase("dispatch");
  // A file system need not show what was appended until the writer has closed the file and the reader has
  // opened it again.
  setup.sources.release();
  world.together([&] {
    if (!error.empty()) throw std::runtime_error(error);
    pool->close();
  });
  world.on_root([&] {
    if (!plan->done()) throw Stopped("stopped on request");
    written.insert(written.end(), pieces.begin(), pieces.end());
    pieces = std::move(written);
    keep_unbroken(pieces);
  });
}

/// The root's side of the rounds.
class Planner {
 public:
  Planner(const SamplingSetup& setup, std::vector<Piece>& pieces, RunRecord& record)
      : setup_(setup),
        pieces_(pieces),
        record_(record),
        rounds_(setup.manifest.config, [&](const Piece& piece) {
          throw_if_stop_requested();
          return setup.sources.state(piece);
        }) {
    announce(plan_.emplace(rounds_.plan(pieces)), setup.manifest.config, record);
  }

  /// Passes over the rounds that are done. False if none is left.
  bool find_work() {
    while (plan_->done()) {
      record_.tasks_computed += plan_->counts().computed;
      record_.tasks_reused += plan_->counts().reused - std::min(plan_->counts().reused, chains_so_far_);
      chains_so_far_ = plan_->counts().expected;
      if (!rounds_.advance(*plan_, pieces_)) {
        rounds_.drop_unused(pieces_);
        return false;
      }
      plan_.emplace(rounds_.plan(pieces_));
    }
    if (rounds_.round() == 0) return true;
    setup_.workspace.write_manifest(setup_.manifest);
    log_info(fmt::format("round {} for scan.intercept_precision: {}", rounds_.round(),
                         counted(plan_->counts().expected - plan_->counts().reused, "more chain")));
    return true;
  }

  Plan& plan() { return *plan_; }

 private:
  const SamplingSetup& setup_;
  std::vector<Piece>& pieces_;
  RunRecord& record_;
  Rounds rounds_;
  std::optional<Plan> plan_;
  std::uint64_t chains_so_far_ = 0;
};

}  // namespace

void sample_chains(World& world, const SamplingSetup& setup, std::vector<Piece>& pieces, RunRecord& record) {
  find_cpus_for_threads(world, record.threads);
  std::optional<Planner> planner;
  world.on_root([&] { planner.emplace(setup, pieces, record); });
  const double start = elapsed_seconds();
  while (true) {
    bool has_work = false;
    world.on_root([&] { has_work = planner->find_work(); });
    if (!world.root_value(has_work)) break;
    share_added_points(world, setup.manifest.config);
    sample_round(world, setup, planner ? &planner->plan() : nullptr, pieces, record);
  }
  record.sampling_seconds = elapsed_seconds() - start;
}

}  // namespace bfkl
