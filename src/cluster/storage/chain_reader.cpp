#include "cluster/storage/chain_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <vector>

#include "cluster/storage/columns.hpp"
#include "cluster/storage/layout.hpp"

namespace bfkl {
namespace {

constexpr std::uint64_t chunk_propagators = 1 << 17;

template <class Read>
auto naming_damage(const Path& path, const Read& read) {
  try {
    return read();
  } catch (const h5::Error& error) {
    throw UnreadableFile(path, fmt::format("is damaged: {}", error.what()));
  }
}

void expect_intact(bool intact, std::uint64_t task) {
  if (!intact) throw h5::Error(fmt::format("the chain in row {} of /tasks fails its checksum", task));
}

}  // namespace

struct ChainReader::Columns {
  explicit Columns(const Path& path) : file(h5::open_file(path)) {
    for (const h5::Column& task_column : task_columns()) tasks.emplace_back(file, task_column);
    if (h5::has_member(file, column::algorithm.path)) algorithms.emplace(file, column::algorithm);
    for (const EventColumn& each : no_records) events.emplace_back(file, event_column({each.name, "", ""}));
  }

  /// A file without the column has chains of one algorithm.
  std::uint16_t algorithm(std::uint64_t task) {
    std::int64_t version = newest_algorithm;
    if (algorithms) algorithms->read(task, std::as_writable_bytes(std::span(&version, 1)));
    if (version < 1 || version > newest_algorithm)
      throw h5::Error(fmt::format("/tasks/algorithm_version is wrong at row {}", task));
    return static_cast<std::uint16_t>(version);
  }

  TaskRow row(std::uint64_t task) {
    TaskRow result;
    const std::span<std::byte> bytes = std::as_writable_bytes(std::span(&result, 1));
    for (std::size_t i = 0; i < tasks.size(); ++i) tasks[i].read(task, bytes.subspan(8 * i, 8));
    expect_intact(result.checksum == result.expected_checksum(), task);
    return result;
  }

  void read_chunk(std::uint64_t first, std::uint64_t count, StoredLadders& chunk) {
    weight.read(first, count, chunk.weight);
    chunk.records = no_records;
    for (std::size_t i = 0; i < events.size(); ++i) events[i].read(first, count, chunk.records[i].values);
    offset.read(first, count + 1, offsets);
    chunk.length.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
      if (offsets[i + 1] <= offsets[i] || offsets[i + 1] - offsets[i] > chunk_propagators) {
        throw h5::Error(fmt::format("/ladders/offset is wrong at row {}", first + i));
      }
      chunk.length[i] = offsets[i + 1] - offsets[i];
    }
    const std::uint64_t propagators = offsets.back() - offsets.front();
    dy.read(offsets.front(), propagators, chunk.dy);
    qx.read(offsets.front(), propagators, chunk.qx);
    qy.read(offsets.front(), propagators, chunk.qy);
  }

  h5::Handle file;
  std::vector<ColumnReader> tasks;
  std::int64_t newest_algorithm = h5::integer_attribute(file, "algorithm_version");
  std::optional<ColumnReader> algorithms;
  ColumnReader tallies{file, column::tallies};
  ColumnReader weight{file, column::weight};
  ColumnReader offset{file, column::offset};
  ColumnReader dy{file, column::dy};
  ColumnReader qx{file, column::qx};
  ColumnReader qy{file, column::qy};
  EventRecords no_records = event_columns_in(file);
  std::vector<ColumnReader> events;
  std::vector<std::uint64_t> offsets;
  StoredLadders last_chunk;
};

ChainReader::ChainReader(const Path& path)
    : path_(path), columns_(naming_damage(path, [&] { return std::make_unique<Columns>(path); })) {}

ChainReader::~ChainReader() = default;

std::uint64_t ChainReader::task_count() const {
  std::uint64_t count = 0;
  for (const ColumnReader& reader : columns_->tasks) count = std::max(count, reader.rows());
  return count;
}

Piece ChainReader::piece(std::uint64_t task) {
  const TaskRow row = naming_damage(path_, [&] { return columns_->row(task); });
  return {.seed = row.seed,
          .chain = row.chain,
          .point = static_cast<std::uint32_t>(row.point),
          .position = task,
          .trials = row.totals.trials,
          .ladders = row.totals.stored,
          .propagators = row.propagators,
          .checksum = row.checksum,
          .tallies = static_cast<std::uint32_t>(row.tallies),
          .algorithm = naming_damage(path_, [&] { return columns_->algorithm(task); }),
          .event_columns = static_cast<std::uint16_t>(columns_->events.size()),
          .finished = true};
}

void ChainReader::expect(const Piece& piece) {
  if (naming_damage(path_, [&] { return columns_->row(piece.position); }).checksum != piece.checksum)
    throw UnreadableFile(path_, "has been replaced meanwhile, or is another file on another rank");
}

ChainState ChainReader::state(std::uint64_t task) {
  return naming_damage(path_, [&] {
    const TaskRow row = columns_->row(task);
    ChainState result{row.totals, {}};
    columns_->tallies.read(row.first_tally, row.tallies, result.tallies);
    expect_intact(checksum(bytes_of(result.tallies)) == row.tally_checksum, task);
    return result;
  });
}

void ChainReader::ladders(std::uint64_t task, const LadderSink& sink) {
  const TaskRow row = naming_damage(path_, [&] { return columns_->row(task); });
  const std::uint64_t total = row.totals.stored;
  if (total == 0) return;
  const std::uint64_t per_chunk =
      1 + chunk_propagators / (1 + row.propagators / total + columns_->events.size() / 3);
  LadderChecksum found(columns_->no_records);
  StoredLadders& chunk = columns_->last_chunk;
  for (std::uint64_t done = 0; done < total; done += per_chunk) {
    read(task, done, std::min(per_chunk, total - done), chunk);
    found.add(chunk);
    sink(chunk);
  }
  naming_damage(path_, [&] { expect_intact(found.finish() == row.ladder_checksum, task); });
}

void ChainReader::read(std::uint64_t task, std::uint64_t first, std::uint64_t count, StoredLadders& into) {
  naming_damage(path_, [&] { columns_->read_chunk(columns_->row(task).first_ladder + first, count, into); });
}

}  // namespace bfkl
