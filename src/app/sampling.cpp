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
  log_info(fmt::format("{}, {}{}, on {} of {} ({})", counted(config.point_count(), "point"),
                       counted(counts.expected, "chain"), config.precision ? " or more" : "",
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

}  // namespace

void require_one_arithmetic(World& world) {
  Message root = world.broadcast(Message().put(current_arithmetic()));
  world.together([&] {
    if (const Objection objection = objection_to_mixing(root.take<Arithmetic>(), current_arithmetic())) {
      throw std::runtime_error(fmt::format("rank {} ({}) cannot work with rank 0: {}", world.rank(),
                                           instruction_set(), *objection));
    }
  });
}

void sample_chains(World& world, const SamplingSetup& setup, std::vector<Piece>& pieces, RunRecord& record) {
  const Config& config = setup.manifest.config;
  Message layout = world.broadcast(Message().put(setup.first_journal).put(record.threads));
  const auto first_journal = layout.take<std::uint32_t>();
  const auto threads = layout.take<std::size_t>();
  find_cpus_for_threads(world, threads);

  std::optional<Plan> plan;
  std::optional<WorkerPool> pool;
  world.together([&] {
    require_shared_folder(setup.workspace, world);
    pool.emplace(setup.manifest, setup.workspace, first_journal + world.rank() * threads, threads);
    if (!world.is_root()) return;
    plan.emplace(config, pieces, [&](const Piece& piece) { return setup.sources.state(piece).totals; });
    announce(*plan, config, record);
  });

  const double start = elapsed_seconds();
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
    record.sampling_seconds = elapsed_seconds() - start;
    record.tasks_computed = plan->counts().computed;
    record.tasks_reused = plan->counts().reused;
    written.insert(written.end(), pieces.begin(), pieces.end());
    pieces = std::move(written);
    std::erase_if(pieces, [&](const Piece& piece) { return piece.chain >= plan->chains(piece.point); });
    keep_unbroken(pieces);
  });
}

}  // namespace bfkl
