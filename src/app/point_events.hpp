// The stored events of one point, one after another, in bounded memory.
#pragma once

#include <cstddef>
#include <cstdint>

#include "app/point_choice.hpp"
#include "cluster/storage/chain_reader.hpp"
#include "measure/events/event_writer.hpp"

namespace bfkl {

class PointEvents {
 public:
  /// Reads all the ladders once, to check them and to sum their weights. Later it holds about `numbers` of
  /// the file's numbers at a time.
  PointEvents(const Catalog& catalog, const PointBlock& block, ChainReader& reader, std::size_t numbers);

  double weight_sum() const { return weight_sum_; }

  /// How many of the point's events have been passed, and how many there are.
  std::uint64_t passed() const { return passed_; }
  std::uint64_t size() const { return block_.ladders; }

  /// Sets the event's row, collision, partons and weights, and passes it.
  void next(Event& event);

 private:
  void read_chunk();

  PointSpec spec_;
  EventFormat format_;
  EventRecords no_records_;
  PointBlock block_;  ///< with the chains that are left
  ChainReader* reader_;
  std::size_t numbers_;
  double weight_sum_ = 0;
  std::uint64_t passed_ = 0;
  std::uint64_t read_of_chain_ = 0;
  StoredLadders chunk_;
  std::size_t next_ladder_ = 0;  ///< in the chunk
  std::size_t next_propagator_ = 0;
  Ladder ladder_;
};

}  // namespace bfkl
