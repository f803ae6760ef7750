#include "cluster/storage/layout.hpp"

#include <algorithm>
#include <cstddef>

#include "processes/list.hpp"

namespace bfkl {

using enum h5::Type;

namespace column {
const h5::Column algorithm{"tasks/algorithm_version", integer, "1", "of the sampler that made the chain"};
const h5::Column tallies{"tallies", real, "1", "the chains' sums for each observable"};
const h5::Column ladder_point{"ladders/point", integer, "1", "row in /points"};
const h5::Column ladder_task{"ladders/task", integer, "1", "row in /tasks"};
const h5::Column weight{"ladders/weight", real, "1", "1 or -1, unless the ladder was over the bound"};
const h5::Column offset{"ladders/offset", integer, "1",
                        "each ladder's first row in dy, qx and qy; then the end"};
const h5::Column dy{"ladders/dy", real, "1", "rapidity interval of a propagator"};
const h5::Column qx{"ladders/qx", real, "GeV", "transverse momentum of a propagator, along the first"};
const h5::Column qy{"ladders/qy", real, "GeV", "transverse momentum of a propagator, across the first"};
}  // namespace column

void Extent::add_chain(std::span<const Piece> chain) {
  ++tasks;
  tallies += chain.back().tallies;
  for (const Piece& piece : chain) {
    ladders += piece.ladders;
    propagators += piece.propagators;
    event_numbers += piece.ladders * piece.event_columns;
  }
}

std::uint64_t Extent::bytes() const {
  return tasks * sizeof(TaskRow) + sizeof(double) * (tallies + 4 * ladders + 3 * propagators + event_numbers);
}

Extent extent_of(std::span<const Piece> pieces) {
  Extent extent;
  while (!pieces.empty()) extent.add_chain(take_chain(pieces));
  return extent;
}

std::uint64_t TaskRow::expected_checksum() const {
  return bfkl::checksum(object_bytes(*this).first(offsetof(TaskRow, checksum)));
}

std::string weight_units(const PointSpec& spec) {
  return std::string(process_of(spec).main_result().units);
}

std::vector<h5::Column> task_columns(const std::string& bound_units) {
  std::vector<h5::Column> columns{{"tasks/seed", unsigned_integer, "1", "scan.seed"},
                                  {"tasks/point", integer, "1", "row in /points"},
                                  {"tasks/chain", integer, "1", "chain number"},
                                  {"tasks/trials", integer, "1", "trial ladders"},
                                  {"tasks/accepted", integer, "1", "von Neumann acceptances"},
                                  {"tasks/offered", integer, "1", "von Neumann trials"},
                                  {"tasks/ladders", integer, "1", "stored ladders"},
                                  {"tasks/log_bound", real, "1", "natural logarithm of bound"}};
  for (const char* name : {"tasks/weight_", "tasks/accepted_weight_"}) {
    for (const char* sum : {"a", "b", "aa", "ab", "bb"}) {
      columns.push_back({std::string(name) + sum, real, "1", "ratio sum: a is weight over bound, b trials"});
    }
  }
  columns.insert(columns.end(),
                 {{"tasks/weight_fourths", real, "1", "sum of the fourth powers of a"},
                  {"tasks/bound", real, bound_units, "von Neumann bound"},
                  {"tasks/first_ladder", integer, "1", "first row in /ladders/weight"},
                  {"tasks/first_propagator", integer, "1", "first row in /ladders/dy"},
                  {"tasks/propagators", integer, "1", "rows in /ladders/dy"},
                  {"tasks/first_tally", integer, "1", "first row in /tallies"},
                  {"tasks/tallies", integer, "1", "rows in /tallies"},
                  {"tasks/tally_checksum", unsigned_integer, "1", "hash of the chain's tallies"},
                  {"tasks/ladder_checksum", unsigned_integer, "1", "hash of the chain's ladders"},
                  {"tasks/checksum", unsigned_integer, "1", "hash of the rest of this row"}});
  return columns;
}

h5::Column event_column(const EventField& field) {
  return {"events/" + field.name, real, std::string(field.units), std::string(field.description)};
}

EventRecords event_columns_in(hid_t file) {
  EventRecords records;
  if (!h5::has_member(file, "events")) return records;
  for (const std::string& name : h5::names_in(file, "events")) records.push_back({name});
  std::ranges::sort(records, {}, &EventColumn::name);
  return records;
}

std::vector<Bytes> column_bytes(const StoredLadders& ladders) {
  std::vector columns{bytes_of(ladders.weight), bytes_of(ladders.length), bytes_of(ladders.dy),
                      bytes_of(ladders.qx), bytes_of(ladders.qy)};
  for (const EventColumn& of_events : ladders.records) columns.push_back(bytes_of(of_events.values));
  return columns;
}

LadderChecksum::LadderChecksum(const EventRecords& records)
    : columns_(column_bytes({}).size() + records.size()) {
  for (const EventColumn& of_events : records) names_.push_back(of_events.name);
}

void LadderChecksum::add(const StoredLadders& ladders) {
  const std::vector<Bytes> parts = column_bytes(ladders);
  for (std::size_t i = 0; i < parts.size(); ++i) columns_.at(i).add(parts[i]);
}

std::uint64_t LadderChecksum::finish() {
  std::uint64_t hash = 0;
  for (RunningChecksum& running : columns_) {
    hash = checksum(object_bytes(running.value()), hash);
    running.reset();
  }
  for (const std::string& name : names_) hash = checksum(bytes_of(name), hash);
  return hash;
}

std::int64_t chained_checksum(const std::vector<std::string_view>& parts) {
  std::uint64_t hash = 0;
  for (const std::string_view part : parts) hash = checksum(bytes_of(part), hash);
  return static_cast<std::int64_t>(hash);
}

}  // namespace bfkl
