#include "cluster/storage/chain_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace bfkl {
namespace {

constexpr std::uint64_t chunk_propagators = 1 << 17;

UnreadableFile damage(const Path& path, const std::string& cause) {
  return {path, "is damaged: " + cause};
}

}  // namespace

ChainReader::ChainReader(const Path& path) try : path_(path), file_(h5::open_file(path)) {
  for (const h5::Column& task_column : task_columns()) tasks_.emplace_back(file_, task_column);
  if (h5::has_member(file_, column::algorithm.path)) algorithms_.emplace(file_, column::algorithm);
  for (const EventColumn& each : no_records_) events_.emplace_back(file_, event_column({each.name, "", ""}));
} catch (const h5::Error& error) {
  throw damage(path, error.what());
}

std::uint64_t ChainReader::task_count() const {
  std::uint64_t count = 0;
  for (const ColumnReader& reader : tasks_) count = std::max(count, reader.rows());
  return count;
}

Piece ChainReader::piece(std::uint64_t task) {
  const TaskRow row = row_of(task);
  return {.seed = row.seed,
          .chain = row.chain,
          .point = static_cast<std::uint32_t>(row.point),
          .position = task,
          .trials = row.totals.trials,
          .ladders = row.totals.stored,
          .propagators = row.propagators,
          .checksum = row.checksum,
          .tallies = static_cast<std::uint32_t>(row.tallies),
          .algorithm = algorithm_of(task),
          .event_columns = static_cast<std::uint16_t>(events_.size()),
          .finished = true};
}

void ChainReader::expect(const Piece& piece) {
  if (row_of(piece.position).checksum != piece.checksum)
    throw UnreadableFile(path_, "has been replaced meanwhile, or is another file on another rank");
}

ChainState ChainReader::state(std::uint64_t task) try {
  const TaskRow row = row_of(task);
  ChainState result{row.totals, {}};
  tallies_.read(row.first_tally, row.tallies, result.tallies);
  expect_intact(checksum(bytes_of(result.tallies)) == row.tally_checksum, task);
  return result;
} catch (const h5::Error& error) {
  throw damage(path_, error.what());
}

void ChainReader::ladders(std::uint64_t task, const LadderSink& sink) {
  const TaskRow row = row_of(task);
  const std::uint64_t total = row.totals.stored;
  if (total == 0) return;
  const std::uint64_t per_chunk = 1 + chunk_propagators / (1 + row.propagators / total + events_.size() / 3);
  LadderChecksum found(no_records_);
  for (std::uint64_t done = 0; done < total; done += per_chunk) {
    read(task, done, std::min(per_chunk, total - done), chunk_);
    found.add(chunk_);
    sink(chunk_);
  }
  expect_intact(found.finish() == row.ladder_checksum, task);
}

void ChainReader::read(std::uint64_t task, std::uint64_t first, std::uint64_t count,
                       StoredLadders& into) try {
  first += row_of(task).first_ladder;
  weight_.read(first, count, into.weight);
  into.records = no_records_;
  for (std::size_t i = 0; i < events_.size(); ++i) events_[i].read(first, count, into.records[i].values);
  offset_.read(first, count + 1, offsets_);
  into.length.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (offsets_[i + 1] <= offsets_[i] || offsets_[i + 1] - offsets_[i] > chunk_propagators) {
      throw h5::Error(fmt::format("/ladders/offset is wrong at row {}", first + i));
    }
    into.length[i] = offsets_[i + 1] - offsets_[i];
  }
  const std::uint64_t propagators = offsets_.back() - offsets_.front();
  dy_.read(offsets_.front(), propagators, into.dy);
  qx_.read(offsets_.front(), propagators, into.qx);
  qy_.read(offsets_.front(), propagators, into.qy);
} catch (const h5::Error& error) {
  throw damage(path_, error.what());
}

TaskRow ChainReader::row_of(std::uint64_t task) try {
  TaskRow row;
  const std::span<std::byte> bytes = std::as_writable_bytes(std::span(&row, 1));
  for (std::size_t i = 0; i < tasks_.size(); ++i) tasks_[i].read(task, bytes.subspan(8 * i, 8));
  expect_intact(row.checksum == row.expected_checksum(), task);
  return row;
} catch (const h5::Error& error) {
  throw damage(path_, error.what());
}

/// A file without the column has chains of one algorithm.
std::uint16_t ChainReader::algorithm_of(std::uint64_t task) try {
  std::int64_t version = newest_algorithm_;
  if (algorithms_) algorithms_->read(task, std::as_writable_bytes(std::span(&version, 1)));
  if (version < 1 || version > newest_algorithm_)
    throw h5::Error(fmt::format("/tasks/algorithm_version is wrong at row {}", task));
  return static_cast<std::uint16_t>(version);
} catch (const h5::Error& error) {
  throw damage(path_, error.what());
}

void ChainReader::expect_intact(bool intact, std::uint64_t task) const {
  if (!intact) throw damage(path_, fmt::format("the chain in row {} of /tasks fails its checksum", task));
}

}  // namespace bfkl
