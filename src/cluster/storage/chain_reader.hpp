// Reads the chains of a result file in bounded memory, and checks them against their checksums.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cluster/storage/columns.hpp"
#include "cluster/storage/layout.hpp"
#include "scan/input/reader.hpp"

namespace bfkl {

/// A result file that is damaged, or is no result file.
class UnreadableFile : public InputError {
 public:
  using InputError::InputError;
  UnreadableFile(const Path& path, const std::string& cause) : InputError(path.string() + " " + cause) {}
};

/// The ladders are its to change. Their records have all the file's columns, in the file's order.
using LadderSink = std::function<void(StoredLadders&)>;

/// A task is a row of /tasks. Failures throw UnreadableFile.
class ChainReader {
 public:
  explicit ChainReader(const Path& path);

  std::uint64_t task_count() const;

  /// The whole chain as one piece, with the file's own number for its point.
  Piece piece(std::uint64_t task);

  /// Throws unless the piece was listed from this very chain.
  void expect(const Piece& piece);

  ChainState state(std::uint64_t task);

  /// Passes the chain's ladders on in chunks of a few megabytes. Damage may show only after the last chunk.
  void ladders(std::uint64_t task, const LadderSink& sink);

  /// `count` of the chain's ladders, from its `first` on. Only `ladders` checks them.
  void read(std::uint64_t task, std::uint64_t first, std::uint64_t count, StoredLadders& into);

 private:
  TaskRow row_of(std::uint64_t task);
  std::uint16_t algorithm_of(std::uint64_t task);
  void expect_intact(bool intact, std::uint64_t task) const;

  Path path_;
  h5::Handle file_;
  std::vector<ColumnReader> tasks_;
  std::int64_t newest_algorithm_ = h5::integer_attribute(file_, "algorithm_version");
  std::optional<ColumnReader> algorithms_;
  ColumnReader tallies_{file_, column::tallies};
  ColumnReader weight_{file_, column::weight};
  ColumnReader offset_{file_, column::offset};
  ColumnReader dy_{file_, column::dy};
  ColumnReader qx_{file_, column::qx};
  ColumnReader qy_{file_, column::qy};
  EventRecords no_records_ = event_columns_in(file_);
  std::vector<ColumnReader> events_;
  std::vector<std::uint64_t> offsets_;
  StoredLadders chunk_;
};

}  // namespace bfkl
