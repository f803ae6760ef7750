// Copies one rank's share of the chains into a draft of the result file.
#pragma once

#include <span>
#include <vector>

#include "cluster/storage/columns.hpp"
#include "cluster/storage/layout.hpp"
#include "cluster/storage/sources.hpp"

namespace bfkl {

class ChainWriter {
 public:
  /// `start` is the extent of the chains that come before this share.
  ChainWriter(hid_t file, const Extent& start);

  /// Writes whole chains, and closes the columns. Throws Stopped if a stop is requested.
  void write(std::span<const Piece> pieces, Sources& sources);

  /// Some MPI libraries report success for data that a full disk has lost. So once all ranks have closed the
  /// file, each syncs its share and reads it again.
  void verify(const Path& draft) const;

 private:
  void write_chain(std::span<const Piece> chain, Sources& sources);
  void write_ladders(StoredLadders& ladders, std::uint64_t point);

  enum Slot : std::size_t {
    algorithm = task_column_count,
    tallies,
    ladder_point,
    ladder_task,
    weight,
    offset,
    dy,
    qx,
    qy,
    events
  };

  Extent position_;
  std::vector<ColumnWriter> columns_;  ///< those of /tasks, then one for each Slot, and the rest of /events
  EventRecords no_records_;
  LadderChecksum ladder_checksum_;
  std::vector<std::uint64_t> scratch_;
};

}  // namespace bfkl
