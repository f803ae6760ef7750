// The columns that hold chains, as in docs/file-format.md.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cluster/storage/checksum.hpp"
#include "cluster/storage/hdf5.hpp"
#include "measure/observables/chain_state.hpp"
#include "measure/observables/point_spec.hpp"
#include "scan/chain/stored_ladders.hpp"
#include "scan/plan/piece.hpp"

namespace bfkl {

constexpr const char* format_name = "bfklmpi";
/// Version 1 has no /events.
constexpr std::int64_t format_version = 2;

/// A count of rows, or a position, in each of the file's four lengths of column.
struct Extent {
  std::uint64_t tasks = 0;
  std::uint64_t tallies = 0;
  std::uint64_t ladders = 0;
  std::uint64_t propagators = 0;
  std::uint64_t event_numbers = 0;  ///< roughly, for `bytes`

  void add_chain(std::span<const Piece> chain);
  std::uint64_t bytes() const;
};

Extent extent_of(std::span<const Piece> pieces);

/// A row of /tasks. Each 8 bytes are one of `task_columns`, in order.
struct TaskRow {
  std::uint64_t seed = 0;
  std::uint64_t point = 0;
  std::uint64_t chain = 0;
  ChainTotals totals;
  double bound = 0;
  std::uint64_t first_ladder = 0;
  std::uint64_t first_propagator = 0;
  std::uint64_t propagators = 0;
  std::uint64_t first_tally = 0;
  std::uint64_t tallies = 0;
  std::uint64_t tally_checksum = 0;
  std::uint64_t ladder_checksum = 0;
  std::uint64_t checksum = 0;

  std::uint64_t expected_checksum() const;
};

constexpr std::size_t task_column_count = 28;
static_assert(sizeof(TaskRow) == 8 * task_column_count, "a change to ChainTotals changes the file format");

/// The units of the bound and of `acceptance.sigma`.
std::string weight_units(const PointSpec& spec);

std::vector<h5::Column> task_columns(const std::string& bound_units = "");

namespace column {
extern const h5::Column algorithm, tallies, ladder_point, ladder_task, weight, offset, dy, qx, qy;
}

/// A column of /events. It is NaN for the ladders of a point that lacks it.
h5::Column event_column(const EventField& field);

/// The file's columns of /events, by rising name and with no rows.
EventRecords event_columns_in(hid_t file);

/// The five columns of the ladders, and then those of their records.
std::vector<Bytes> column_bytes(const StoredLadders& ladders);

/// The checksum of a chain's ladders, however they are cut into chunks.
class LadderChecksum {
 public:
  /// The ladders' records must have these columns, which are the file's.
  explicit LadderChecksum(const EventRecords& records);

  void add(const StoredLadders& ladders);

  /// Also makes ready for the next chain.
  std::uint64_t finish();

 private:
  std::vector<std::string> names_;
  std::vector<RunningChecksum> columns_;
};

/// The attribute `checksum` of /inputs, /summary and the columns of /points. Each part's hash is the seed of
/// the next.
std::int64_t chained_checksum(const std::vector<std::string_view>& parts);

}  // namespace bfkl
