// Where a stretch of a chain is stored. Chains reach the disk piece by piece, so that neither memory nor the
// cost of a kill grows with their length.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace bfkl {

/// The chain's state after `trials`, with the ladders that it has stored since `trials_before`.
struct Piece {
  std::uint64_t seed = 0;
  std::uint64_t chain = 0;
  std::uint32_t point = 0;
  std::uint32_t source = 0;    ///< the number of a journal or of a result file
  std::uint64_t position = 0;  ///< a byte of the journal, or a row of the result file's /tasks
  std::uint64_t trials_before = 0;
  std::uint64_t trials = 0;
  std::uint64_t ladders = 0;
  std::uint64_t propagators = 0;
  std::uint64_t checksum = 0;  ///< of its record or row, which tells it from any other in that place
  std::uint32_t tallies = 0;
  std::uint16_t algorithm = 0;      ///< the algorithm_version that sampled it
  std::uint16_t event_columns = 0;  ///< stored with its ladders
  bool in_journal = false;
  bool finished = false;

  bool operator==(const Piece&) const = default;
};

/// Sorts into task order, and keeps of each chain the unbroken row of pieces that reaches furthest from its
/// start. That drops work that was done twice, and whatever follows a lost piece. A row is of one algorithm:
/// the one with the longest finished chain, or else the newest.
void keep_unbroken(std::vector<Piece>& pieces);

/// Drops from such a list the chains that another algorithm left unfinished, and returns their number.
std::size_t restart_unfinished_chains(std::vector<Piece>& pieces, int algorithm);

/// Cuts the pieces of the first chain off the front of a sorted list, and returns them.
std::span<const Piece> take_chain(std::span<const Piece>& pieces);

/// The last piece of a chain in a sorted list, or null.
const Piece* last_piece(std::span<const Piece> pieces, std::uint32_t point, std::uint64_t seed,
                        std::uint64_t chain);

}  // namespace bfkl
