#include "app/publish.hpp"

#include <optional>

#include "cluster/parallel/merge.hpp"
#include "cluster/storage/draft.hpp"
#include "scan/plan/stop.hpp"
#include "scan/summary/summary_json.hpp"
#include "scan/summary/summary_table.hpp"

namespace bfkl {

Results::Results(const Summary& summary, const RunRecord& record)
    : table(summary_table(summary)), json(summary_json(summary, run_json(record))) {}

Results publish_results(World& world, Sources& sources, const MergeOrder* order) {
  const double start = elapsed_seconds();
  std::optional<Draft> draft;
  world.on_root([&] {
    throw_if_stop_requested();
    order->lock.check_held();
    draft.emplace(order->workspace, order->catalog, order->arithmetic);
  });
  write_chains_together(world, draft ? draft->path() : Path(),
                        order ? order->catalog.pieces : std::span<const Piece>(), sources);

  double other_ranks_cpu = 0;
  world.gather(Message().put(world.is_root() ? 0 : cpu_seconds()),
               [&](Message& message) { other_ranks_cpu += message.take<double>(); });
  Results results;
  world.on_root([&] {
    Summary summary = draft->summarise(order->catalog);
    summary.warnings.insert(summary.warnings.end(), order->warnings.begin(), order->warnings.end());
    RunRecord record = order->record;
    record.merge_start = start;
    record.other_ranks_cpu_seconds = other_ranks_cpu;
    results = Results(summary, record);
    order->lock.check_held();
    draft->publish(order->catalog, summary, results.json);
    order->workspace.clear();
  });
  return results;
}

}  // namespace bfkl
