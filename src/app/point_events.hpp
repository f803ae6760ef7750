// The stored events of one point, one after another, in bounded memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "app/export_flags.hpp"
#include "app/point_choice.hpp"
#include "cluster/storage/chain_reader.hpp"
#include "measure/events/event_writer.hpp"

namespace bfkl {

/// Gives each event to the part whose weights add up to the least so far. That does not depend on the event
/// itself, and leaves each part the same cross section, to within one event.
class Dealer {
 public:
  explicit Dealer(Part part);

  /// Whether the next event is ours.
  bool deal(double weight);

 private:
  using Hand = std::pair<double, std::uint64_t>;  ///< the sum of its weights, and its part

  std::uint64_t own_;
  std::priority_queue<Hand, std::vector<Hand>, std::greater<>> hands_;
};

class PointEvents {
 public:
  /// Reads all the ladders once, to check them and to sum their weights. Later it holds about `numbers` of
  /// the file's numbers at a time.
  PointEvents(const Catalog& catalog, const PointBlock& block, ChainReader& reader, const ExportFlags& flags,
              std::size_t numbers);

  /// Of all parts.
  double weight_sum() const { return weight_sum_; }
  std::uint64_t events_in_part() const { return events_in_part_; }

  /// How many of the point's events have been passed, and how many there are.
  std::uint64_t passed() const { return passed_; }
  std::uint64_t size() const { return block_.ladders; }

  /// Passes an event. If it is in our part, sets its row, collision, partons and weights, and returns true.
  bool next(Event& event);

 private:
  void read_chunk();
  void fill(Event& event);

  PointSpec spec_;
  EventFormat format_;
  EventRecords no_records_;
  PointBlock block_;  ///< with the chains that are left
  ChainReader* reader_;
  std::size_t numbers_;
  SoftCut soft_;
  Dealer dealer_;
  double weight_sum_ = 0;
  std::uint64_t events_in_part_ = 0;
  std::uint64_t passed_ = 0;
  std::uint64_t read_of_chain_ = 0;
  StoredLadders chunk_;
  std::size_t next_ladder_ = 0;  ///< in the chunk
  std::size_t next_propagator_ = 0;
  Ladder ladder_;
};

}  // namespace bfkl
