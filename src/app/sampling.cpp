#include "app/sampling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "cluster/parallel/dispatch.hpp"
#include "cluster/parallel/launcher.hpp"
#include "core/simd.hpp"
#include "scan/plan/log.hpp"
#include "scan/plan/quantities.hpp"
#include "scan/plan/rounds.hpp"
#include "scan/plan/stop.hpp"

namespace bfkl {
namespace {

void find_cpus_for_threads(World& world, std::size_t threads) {
  std::size_t fewest = threads;
  world.gather(Message().put(make_room_for_threads(threads)),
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

void require_shared_folder(const Workspace& workspace, const World& world) {
  if (workspace.has_unfinished_run()) return;
  throw std::runtime_error(
      fmt::format("rank {} cannot see {}; the output must be on a file system that all ranks share",
                  world.rank(), workspace.folder().string()));
}

void share_added_points(World& world, Config& config) {
  config.added = world.broadcast(Message().put_list(config.added)).take_list<std::vector<AddedPoint>>();
}

/// All ranks work through the root's plan. On the root, `pieces` gains what they wrote.
void sample_round(World& world, const SamplingSetup& setup, std::uint32_t first_journal, std::size_t threads,
                  Plan* plan, std::vector<Piece>& pieces) {
  // Each round has journals of its own, since a file system need not show the root a file that is still open.
  std::optional<WorkerPool> pool;
  world.together([&] {
    require_shared_folder(setup.workspace, world);
    pool.emplace(setup.manifest, setup.workspace, first_journal + world.rank() * threads, threads);
  });
  std::vector<Piece> written;
  std::string error;
  if (plan) {
    error = dispatch_tasks(world, *pool, threads, *plan, written);
  } else {
    work_on_tasks(world, *pool);
  }
  world.together([&] {
    if (!error.empty()) throw std::runtime_error(error);
    pool->close();
    if (!plan) return;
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

void require_one_arithmetic(World& world) {
  const auto root = world.broadcast(Message().put(current_arithmetic())).take<Arithmetic>();
  world.together([&] {
    if (root == current_arithmetic()) return;
    throw std::runtime_error(fmt::format(
        "rank {} ({}) cannot work with rank 0: {}", world.rank(), instruction_set(),
        objection_to_mixing(root, current_arithmetic()).value_or("they differ in algorithm_version")));
  });
}

void share_stored_parts(World& world, Config& config) {
  share_added_points(world, config);
  if (!config.common.collider) return;
  for (const input::Value& name : config.axis("collider.pdf")->values) {
    TabulatedSet& set = config.partons[std::get<std::string>(name)];
    Message numbers =
        world.broadcast(world.is_root() ? Message().put_list(set.tables->numbers()) : Message());
    if (!world.is_root())
      set.tables = std::make_shared<const PartonTables>(numbers.take_list<std::vector<double>>());
  }
}

void sample_chains(World& world, const SamplingSetup& setup, std::vector<Piece>& pieces, RunRecord& record) {
  Message layout = world.broadcast(Message().put(setup.first_journal).put(record.threads));
  auto first_journal = layout.take<std::uint32_t>();
  const auto threads = layout.take<std::size_t>();
  find_cpus_for_threads(world, threads);

  std::optional<Planner> planner;
  world.on_root([&] { planner.emplace(setup, pieces, record); });
  const double start = elapsed_seconds();
  for (;; first_journal += static_cast<std::uint32_t>(world.size() * threads)) {
    bool has_work = false;
    world.on_root([&] { has_work = planner->find_work(); });
    if (!world.broadcast(Message().put(has_work)).take<bool>()) break;
    share_added_points(world, setup.manifest.config);
    sample_round(world, setup, first_journal, threads, planner ? &planner->plan() : nullptr, pieces);
  }
  record.sampling_seconds = elapsed_seconds() - start;
}

}  // namespace bfkl
