// A rank's journal: checksummed records that are only ever appended, one for each piece of a chain.
#pragma once

#include <cstdint>
#include <exception>
#include <future>
#include <mutex>
#include <optional>
#include <vector>

#include "cluster/storage/file.hpp"
#include "measure/observables/chain_state.hpp"
#include "scan/chain/stored_ladders.hpp"
#include "scan/plan/piece.hpp"

namespace bfkl {

/// In the file it is followed by the tallies, the `column_bytes` of the ladders, and the names of their
/// records' columns, each on a line.
struct RecordHeader {
  static constexpr std::uint64_t first_word = 0x3130'4c4e'4a4b'4642;  // "BFKJNL01"

  std::uint64_t magic = first_word;
  std::uint64_t fingerprint = 0;  ///< of the point, with all that decides its chains
  std::uint64_t chain = 0;
  std::uint64_t trials_before = 0;
  std::uint16_t finished = 0;
  std::uint16_t event_columns = 0;
  std::uint32_t name_bytes = 0;
  std::uint64_t tallies = 0;
  std::uint64_t ladders = 0;
  std::uint64_t propagators = 0;
  ChainTotals totals;
  std::uint64_t tally_checksum = 0;
  std::uint64_t ladder_checksum = 0;
  std::uint64_t checksum = 0;  ///< of all the above
};

struct Record {
  std::uint64_t position = 0;
  RecordHeader header;

  Piece piece(std::uint32_t journal, std::uint32_t point, std::uint64_t seed, std::int64_t algorithm) const;
};

class JournalWriter {
 public:
  /// The file is made, or an earlier attempt's is carried on, with the first record.
  explicit JournalWriter(Path path) : path_(std::move(path)) {}

  /// The caller sets the header's fingerprint, chain, trials_before and finished. The record survives a kill
  /// at once, and a crash of the node after the next sync, which runs in the background every few seconds.
  /// Several threads may call it.
  Record append(RecordHeader header, const ChainState& state, const StoredLadders& ladders);

  void close(bool sync);

 private:
  Path path_;
  std::mutex mutex_;  ///< for all below
  std::optional<File> file_;
  std::exception_ptr failure_;  ///< which may have left a torn end, so nothing more is written
  double last_sync_ = 0;
  std::future<void> syncing_;
};

class JournalReader {
 public:
  explicit JournalReader(const Path& path) : file_(path, File::Mode::read), size_(file_.size()) {}

  /// The next intact record. Damage is counted and passed over.
  std::optional<Record> next(bool check_ladders);

  /// Stretches with wrong checksums so far, and where the record starts within which the file ends, as after
  /// a kill.
  std::uint64_t damaged() const { return damaged_; }
  std::optional<std::uint64_t> torn() const { return torn_; }

  /// These throw std::runtime_error if the record is damaged, or is not the one with that checksum.
  ChainState state(std::uint64_t position, std::uint64_t checksum) const;
  void ladders(std::uint64_t position, std::uint64_t checksum, StoredLadders& into) const;

 private:
  std::optional<Record> record_at(std::uint64_t position) const;
  std::uint64_t find_record(std::uint64_t from) const;
  bool read_tallies(const Record& record, std::vector<double>& tallies) const;
  bool read_ladders(const Record& record, StoredLadders& ladders) const;
  [[noreturn]] void fail(std::uint64_t position) const;

  File file_;
  std::uint64_t size_;
  std::uint64_t cursor_ = 0;
  std::uint64_t damaged_ = 0;
  std::optional<std::uint64_t> torn_;
  std::vector<double> scanned_tallies_;
  StoredLadders scanned_ladders_;
};

}  // namespace bfkl
