#include "app/publish.hpp"

#include <optional>
#include <stdexcept>
#include <utility>

#include "cluster/parallel/merge.hpp"
#include "cluster/parallel/reduction.hpp"
#include "runtime/stop.hpp"

namespace bfkl {
namespace {

/// Each chain becomes one piece, whose position is its row in the draft.
void move_to_rows(std::vector<Piece>& pieces) {
  std::size_t row = 0;
  for (std::span<const Piece> rest = pieces; !rest.empty(); ++row) {
    pieces[row] = take_chain(rest).back();
    pieces[row].position = row;
  }
  pieces.resize(row);
}

/// From the chains as they stand in the file.
Summary summarise_draft(World& world, const Path& draft, Catalog* catalog) {
  if (catalog) move_to_rows(catalog->pieces);
  std::optional<ChainReader> reader;
  return summarise_together(world, catalog, [&](const Piece& piece) {
    throw_if_stop_requested();
    try {
      return (reader ? *reader : reader.emplace(draft)).state(piece.position);
    } catch (const UnreadableFile& error) {
      throw std::runtime_error(error.what());  // which is no fault of the input
    }
  });
}

}  // namespace

Results publish_draft(Draft& draft, const Catalog& catalog, Summary summary, const RunRecord& record) {
  draft.write_tables(catalog, summary);
  Results results = results_of(std::move(summary), record);
  results.json = draft.publish(std::move(results.json));
  results.are_stored = true;
  return results;
}

Results publish_results(World& world, const Workspace& workspace, Sources& sources,
                        const std::optional<Lock>& lock, std::optional<MergeOrder>& order) {
  const double start = elapsed_seconds();
  std::optional<Draft> draft;
  world.on_root([&] {
    throw_if_stop_requested();
    lock->check_held();
    draft.emplace(workspace, order->catalog, order->arithmetic);
  });
  const Path path = share_name(world, workspace, draft ? draft->path() : Path());
  // Only the root knows the points, for which missing records are drawn.
  const bool alone =
      world.root_value(order && sources.will_draw_records(order->catalog)) || world.size() == 1;
  write_chains(world, workspace, alone, path, order ? order->catalog.pieces : std::span<const Piece>(),
               sources);
  Summary summary = summarise_draft(world, path, order ? &order->catalog : nullptr);

  double other_ranks_cpu = 0;
  world.gather(Message().put(world.is_root() ? 0 : cpu_seconds()),
               [&](Message& message) { other_ranks_cpu += message.take<double>(); });
  Results results;
  world.on_root([&] {
    summary.warnings.insert(summary.warnings.end(), order->warnings.begin(), order->warnings.end());
    order->record.merge_start = start;
    order->record.other_ranks_cpu_seconds = other_ranks_cpu;
    lock->check_held();
    results = publish_draft(*draft, order->catalog, std::move(summary), order->record);
  });
  clear_together(world, workspace);
  world.end_phase("reduction");
  return results;
}

}  // namespace bfkl
