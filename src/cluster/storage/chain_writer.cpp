#include "cluster/storage/chain_writer.hpp"

#include <stdexcept>

#include "core/portable_math.hpp"
#include "runtime/stop.hpp"

namespace bfkl {

ChainWriter::ChainWriter(hid_t file, const Extent& start)
    : position_(start), no_records_(event_columns_in(file)), ladder_checksum_(no_records_) {
  for (const h5::Column& task_column : task_columns()) columns_.emplace_back(file, task_column, start.tasks);
  columns_.emplace_back(file, column::algorithm, start.tasks);
  columns_.emplace_back(file, column::tallies, start.tallies);
  for (const h5::Column& of_ladders : {column::ladder_point, column::ladder_task, column::weight}) {
    columns_.emplace_back(file, of_ladders, start.ladders);
  }
  // Each ladder writes where it ends.
  columns_.emplace_back(file, column::offset, start.ladders + 1);
  for (const h5::Column& of_propagators : {column::dy, column::qx, column::qy}) {
    columns_.emplace_back(file, of_propagators, start.propagators);
  }
  for (const EventColumn& each : no_records_)
    columns_.emplace_back(file, event_column({each.name, "", ""}), start.ladders);
}

void ChainWriter::write(std::span<const Piece> pieces, Sources& sources) {
  while (!pieces.empty()) write_chain(take_chain(pieces), sources);
  for (ColumnWriter& writer : columns_) writer.close();
}

void ChainWriter::verify(const Path& draft) const {
  File(draft, File::Mode::update).sync();
  const h5::Handle file = h5::open_file(draft);
  for (const ColumnWriter& writer : columns_) {
    if (!writer.reads_back(file)) throw h5::Error("what was written does not read back; is the disk full?");
  }
}

void ChainWriter::write_chain(std::span<const Piece> chain, Sources& sources) {
  throw_if_stop_requested();
  const Piece& last = chain.back();
  const ChainState state = sources.state(last);
  const Extent start = position_;
  for (const Piece& piece : chain) {
    sources.ladders(piece, position_.ladders - start.ladders,
                    [&](StoredLadders& ladders) { write_ladders(ladders, last.point); });
  }
  if (!last.finished || position_.ladders - start.ladders != state.totals.stored) {
    throw std::logic_error("a chain's pieces do not add up");
  }
  columns_[tallies].append(bytes_of(state.tallies));

  TaskRow row{.seed = last.seed,
              .point = last.point,
              .chain = last.chain,
              .totals = state.totals,
              .bound = portable::exp(state.totals.log_bound),
              .first_ladder = start.ladders,
              .first_propagator = start.propagators,
              .propagators = position_.propagators - start.propagators,
              .first_tally = start.tallies,
              .tallies = state.tallies.size(),
              .tally_checksum = checksum(bytes_of(state.tallies)),
              .ladder_checksum = ladder_checksum_.finish()};
  row.checksum = row.expected_checksum();
  for (std::size_t i = 0; i < task_column_count; ++i) columns_[i].append(object_bytes(row).subspan(8 * i, 8));
  columns_[algorithm].append(object_bytes(std::uint64_t{last.algorithm}));
  ++position_.tasks;
  position_.tallies += row.tallies;
}

void ChainWriter::write_ladders(StoredLadders& ladders, std::uint64_t point) {
  throw_if_stop_requested();
  const std::size_t count = ladders.weight.size();
  arrange_columns(ladders.records, no_records_, count);
  ladder_checksum_.add(ladders);
  scratch_.assign(count, point);
  columns_[ladder_point].append(bytes_of(scratch_));
  scratch_.assign(count, position_.tasks);
  columns_[ladder_task].append(bytes_of(scratch_));
  for (std::size_t i = 0; i < count; ++i) scratch_[i] = position_.propagators += ladders.length[i];
  columns_[offset].append(bytes_of(scratch_));
  columns_[weight].append(bytes_of(ladders.weight));
  columns_[dy].append(bytes_of(ladders.dy));
  columns_[qx].append(bytes_of(ladders.qx));
  columns_[qy].append(bytes_of(ladders.qy));
  for (std::size_t i = 0; i < no_records_.size(); ++i)
    columns_[events + i].append(bytes_of(ladders.records[i].values));
  position_.ladders += count;
}

}  // namespace bfkl
