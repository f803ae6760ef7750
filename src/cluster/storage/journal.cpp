#include "cluster/storage/journal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "cluster/storage/layout.hpp"
#include "runtime/stop.hpp"

namespace bfkl {
namespace {

constexpr double sync_seconds = 15;

std::uint64_t header_checksum(const RecordHeader& header) {
  return checksum(object_bytes(header).first(offsetof(RecordHeader, checksum)));
}

std::uint64_t columns_checksum(const StoredLadders& ladders) {
  std::uint64_t hash = 0;
  for (const Bytes bytes : column_bytes(ladders)) hash = checksum(bytes, hash);
  for (const EventColumn& of_events : ladders.records) hash = checksum(bytes_of(of_events.name), hash);
  return hash;
}

std::uint64_t record_size(const RecordHeader& header) {
  const std::uint64_t numbers =
      header.tallies + (2 + header.event_columns) * header.ladders + 3 * header.propagators;
  return sizeof header + sizeof(double) * numbers + header.name_bytes;
}

}  // namespace

Piece Record::piece(std::uint32_t journal, std::uint32_t point, std::uint64_t seed,
                    std::int64_t algorithm) const {
  return {.seed = seed,
          .chain = header.chain,
          .point = point,
          .source = journal,
          .position = position,
          .trials_before = header.trials_before,
          .trials = header.totals.trials,
          .ladders = header.ladders,
          .propagators = header.propagators,
          .checksum = header.checksum,
          .tallies = static_cast<std::uint32_t>(header.tallies),
          .algorithm = static_cast<std::uint16_t>(algorithm),
          .event_columns = header.event_columns,
          .in_journal = true,
          .finished = header.finished != 0};
}

Record JournalWriter::append(RecordHeader header, const ChainState& state, const StoredLadders& ladders) {
  std::string names;
  for (const EventColumn& of_events : ladders.records) names += of_events.name + '\n';
  header.event_columns = static_cast<std::uint16_t>(ladders.records.size());
  header.name_bytes = static_cast<std::uint32_t>(names.size());
  header.tallies = state.tallies.size();
  header.ladders = ladders.weight.size();
  header.propagators = ladders.dy.size();
  header.totals = state.totals;
  header.tally_checksum = checksum(bytes_of(state.tallies));
  header.ladder_checksum = columns_checksum(ladders);
  header.checksum = header_checksum(header);
  std::vector<Bytes> parts = column_bytes(ladders);
  parts.insert(parts.begin(), {object_bytes(header), bytes_of(state.tallies)});
  parts.push_back(bytes_of(names));

  const std::lock_guard guard(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  try {
    if (!file_) file_.emplace(path_, File::Mode::append);
    file_->append(parts);
  } catch (const std::system_error&) {
    failure_ = std::current_exception();
    throw;
  }
  if (elapsed_seconds() >= last_sync_ + sync_seconds) {
    if (syncing_.valid()) syncing_.get();
    syncing_ = std::async(std::launch::async, [this] { file_->sync(); });
    last_sync_ = elapsed_seconds();
  }
  // It is asked, not counted: a rank of an earlier attempt that wakes up may have added a record.
  return {file_->position() - record_size(header), header};
}

void JournalWriter::close(bool sync) {
  if (!file_) return;
  if (syncing_.valid()) syncing_.get();
  if (sync) file_->sync();
  file_->close();
}

std::optional<Record> JournalReader::next(bool check_ladders) {
  while (cursor_ < size_) {
    const std::optional<Record> record = record_at(cursor_);
    const bool fits = size_ - cursor_ >= (record ? record_size(record->header) : sizeof(RecordHeader));
    if (record && fits && read_tallies(*record, scanned_tallies_) &&
        (!check_ladders || read_ladders(*record, scanned_ladders_))) {
      cursor_ += record_size(record->header);
      return record;
    }
    // The header may be intact and the rest cut short, with later records behind it.
    const std::uint64_t start = std::exchange(cursor_, find_record(cursor_ + 1));
    if (fits || cursor_ < size_) {
      ++damaged_;
    } else {
      torn_ = start;
    }
  }
  return std::nullopt;
}

ChainState JournalReader::state(std::uint64_t position, std::uint64_t checksum) const {
  const std::optional<Record> record = record_at(position);
  ChainState result;
  if (!record || record->header.checksum != checksum || !read_tallies(*record, result.tallies))
    fail(position);
  result.totals = record->header.totals;
  return result;
}

void JournalReader::ladders(std::uint64_t position, std::uint64_t checksum, StoredLadders& into) const {
  const std::optional<Record> record = record_at(position);
  if (!record || record->header.checksum != checksum || !read_ladders(*record, into)) fail(position);
}

std::optional<Record> JournalReader::record_at(std::uint64_t position) const {
  Record record{position, {}};
  const bool intact = file_.read(position, std::as_writable_bytes(std::span(&record.header, 1))) &&
                      record.header.magic == RecordHeader::first_word &&
                      record.header.checksum == header_checksum(record.header);
  return intact ? std::optional(record) : std::nullopt;
}

std::uint64_t JournalReader::find_record(std::uint64_t from) const {
  constexpr std::uint64_t window_bytes = 1 << 16;
  const std::string_view magic(reinterpret_cast<const char*>(&RecordHeader::first_word),
                               sizeof(std::uint64_t));
  for (std::string window; from + magic.size() <= size_; from += window.size() - magic.size() + 1) {
    window.resize(std::min(window_bytes, size_ - from));
    if (!file_.read(from, std::as_writable_bytes(std::span(window)))) break;
    for (std::size_t found = 0; (found = window.find(magic, found)) != std::string::npos; ++found) {
      if (record_at(from + found)) return from + found;
    }
  }
  return size_;
}

bool JournalReader::read_tallies(const Record& record, std::vector<double>& tallies) const {
  tallies.resize(record.header.tallies);
  return file_.read(record.position + sizeof(RecordHeader), std::as_writable_bytes(std::span(tallies))) &&
         checksum(bytes_of(tallies)) == record.header.tally_checksum;
}

bool JournalReader::read_ladders(const Record& record, StoredLadders& ladders) const {
  const RecordHeader& header = record.header;
  std::uint64_t position = record.position + sizeof header + sizeof(double) * header.tallies;
  const auto read_column = [&](auto& values, std::uint64_t size) {
    values.resize(size);
    const std::span<std::byte> bytes = std::as_writable_bytes(std::span(values));
    position += bytes.size();
    return file_.read(position - bytes.size(), bytes);
  };
  bool is_whole = read_column(ladders.weight, header.ladders) &&
                  read_column(ladders.length, header.ladders) &&
                  read_column(ladders.dy, header.propagators) &&
                  read_column(ladders.qx, header.propagators) && read_column(ladders.qy, header.propagators);
  ladders.records.resize(header.event_columns);
  for (EventColumn& of_events : ladders.records) is_whole &= read_column(of_events.values, header.ladders);
  std::string names;
  is_whole &= read_column(names, header.name_bytes);
  std::istringstream lines(names);
  for (EventColumn& of_events : ladders.records) std::getline(lines, of_events.name);
  return is_whole && columns_checksum(ladders) == header.ladder_checksum;
}

void JournalReader::fail(std::uint64_t position) const {
  throw std::runtime_error(fmt::format("{} is damaged at byte {}; the next run computes that record again",
                                       file_.path().string(), position));
}

}  // namespace bfkl
