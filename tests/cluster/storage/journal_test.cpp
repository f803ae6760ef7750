#include "cluster/storage/journal.hpp"

#include <doctest/doctest.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <string>
#include <vector>

#include "support/property.hpp"

using namespace bfkl;

namespace {

/// A journal of random records, and what went into them.
class SampleJournal {
 public:
  explicit SampleJournal(std::uint64_t records) {
    File(path_, File::Mode::create_new).close();
    JournalWriter writer(path_);
    for (std::uint64_t chain = 0; chain < records; ++chain) {
      Entry entry = any_entry();
      RecordHeader header;
      header.chain = chain;
      const Record record = writer.append(header, entry.state, entry.ladders);
      entry.start = record.position;
      entry.checksum = record.header.checksum;
      entry.end = std::filesystem::file_size(path_);
      entries_.push_back(entry);
    }
    writer.close(false);
    bytes = File(path_, File::Mode::read).read_all();
  }
  SampleJournal(const SampleJournal&) = delete;
  SampleJournal& operator=(const SampleJournal&) = delete;
  ~SampleJournal() { unlink(path_.c_str()); }

  /// Stores `bytes` and reads them. Exactly the records whose bytes are unchanged must come back, intact.
  void check_survivors(const std::string& original) const {
    unlink(path_.c_str());
    File(path_, File::Mode::create_new).append({bytes_of(bytes)});
    JournalReader reader(path_);
    for (const Entry& entry : entries_) {
      const std::size_t size = entry.end - entry.start;
      if (entry.end > bytes.size() || bytes.compare(entry.start, size, original, entry.start, size) != 0)
        continue;
      const std::optional<Record> record = reader.next(true);
      RC_ASSERT(record && record->position == entry.start);
      check_contents(reader, entry);
    }
    RC_ASSERT(!reader.next(true));
    const bool whole_records =
        bytes.empty() || std::any_of(entries_.begin(), entries_.end(),
                                     [&](const Entry& entry) { return entry.end == bytes.size(); });
    RC_ASSERT((reader.damaged() == 0 && !reader.torn()) == (whole_records && original.starts_with(bytes)));
  }

  const Path& path() const { return path_; }
  std::uint64_t first_checksum() const { return entries_.front().checksum; }

  std::string bytes;

 private:
  struct Entry {
    ChainState state;
    StoredLadders ladders;
    std::uint64_t start = 0;
    std::uint64_t end = 0;
    std::uint64_t checksum = 0;
  };

  /// Some of the numbers look like the start of a record.
  static std::vector<double> any_numbers(std::uint64_t count) {
    std::vector<double> numbers(count, std::bit_cast<double>(RecordHeader::first_word));
    const std::uint64_t salt = any_count(0, 1000);
    for (std::uint64_t i = 0; i < count; ++i) {
      if ((i + salt) % 17 != 0) numbers[i] = 1 / static_cast<double>(1 + i + salt);
    }
    return numbers;
  }

  static Entry any_entry() {
    Entry entry;
    entry.state.totals.trials = any_count(1, 1ULL << 60);
    entry.state.tallies = any_numbers(any_count(0, 40));
    entry.ladders.weight = any_numbers(any_count(0, 3));
    for (std::uint64_t column = any_count(0, 2); column > 0; --column)
      entry.ladders.records.push_back({std::string(column, 'x'), any_numbers(entry.ladders.weight.size())});
    // One record in ten is longer than the window in which the reader looks for the next.
    entry.ladders.length.assign(entry.ladders.weight.size(), any_count(0, 9) == 0 ? 3000 : 2);
    for (auto* column : {&entry.ladders.dy, &entry.ladders.qx, &entry.ladders.qy}) {
      *column = any_numbers(
          entry.ladders.length.empty() ? 0 : entry.ladders.length.size() * entry.ladders.length[0]);
    }
    return entry;
  }

  static void check_contents(const JournalReader& reader, const Entry& entry) {
    const ChainState state = reader.state(entry.start, entry.checksum);
    StoredLadders found;
    reader.ladders(entry.start, entry.checksum, found);
    const StoredLadders& written = entry.ladders;
    const bool same = state.totals.trials == entry.state.totals.trials &&
                      state.tallies == entry.state.tallies && found.weight == written.weight &&
                      found.length == written.length && found.dy == written.dy && found.qx == written.qx &&
                      found.qy == written.qy && found.records == written.records;
    RC_ASSERT(same);
  }

  Path path_ = std::filesystem::temp_directory_path() / ("bfkl-journal-test-" + std::to_string(getpid()));
  std::vector<Entry> entries_;
};

}  // namespace

TEST_CASE("a journal that is cut anywhere gives all its whole records") {
  check_seeded(100, [] {
    SampleJournal journal(any_count(0, 5));
    const std::string original = journal.bytes;
    journal.check_survivors(original);
    journal.bytes.resize(any_count(0, original.size()));
    journal.check_survivors(original);
  });
}

TEST_CASE("flipped bits, zeroed stretches and trailing rubbish cost only the records that they touch") {
  check_seeded(200, [] {
    SampleJournal journal(any_count(1, 6));
    const std::string original = journal.bytes;
    const std::size_t last = original.size() - 1;
    // Headers are a small part of a long journal, so the first is hit on purpose.
    char& byte = journal.bytes[any_count(0, any_count(0, 1) ? last : sizeof(RecordHeader) - 1)];
    byte = static_cast<char>(byte ^ 1 << any_count(0, 7));
    journal.check_survivors(original);
    const std::size_t start = any_count(0, last);
    std::memset(&journal.bytes[start], 0, any_count(0, std::min<std::size_t>(last - start, 600)));
    journal.bytes.append(any_count(0, 300), 'B');
    journal.check_survivors(original);
  });
}

TEST_CASE("a record that is damaged after the scan is never returned") {
  check_seeded(50, [] {
    const SampleJournal journal(1);
    std::string damaged = journal.bytes;
    damaged[any_count(0, damaged.size() - 1)] ^= 1;
    const JournalReader reader(journal.path());
    File(journal.path(), File::Mode::update).append({bytes_of(damaged)});
    const auto read_whole = [&] {
      StoredLadders ladders;
      reader.state(0, journal.first_checksum());
      reader.ladders(0, journal.first_checksum(), ladders);
    };
    RC_ASSERT_THROWS_AS(read_whole(), std::runtime_error);
  });
}

TEST_CASE("records are found behind one that was cut short, and none passes for another") {
  check_seeded(100, [] {
    const SampleJournal journal(1);
    const std::uint64_t cut = any_count(1, journal.bytes.size() - 1);
    std::filesystem::resize_file(journal.path(), cut);
    JournalWriter writer(journal.path());
    const Record later = writer.append({}, {{}, std::vector<double>(any_count(0, 5000), 0.5)}, {});
    writer.close(false);

    JournalReader reader(journal.path());
    std::optional<Record> found = reader.next(true);
    // The bytes that follow the cut may happen to be those that were lost.
    if (found && found->position == 0) return;
    RC_ASSERT(later.position == cut && found && found->position == cut);
    RC_ASSERT(!reader.next(true) && !reader.torn());
    RC_ASSERT_THROWS_AS(reader.state(cut, journal.first_checksum()), std::runtime_error);
  });
}
