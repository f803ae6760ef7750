// The ladders of one chain that never ends, for bfkl.Generator in Python.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "measure/results/point_summary.hpp"
#include "scan/chain/chain.hpp"
#include "scan/input/config.hpp"

namespace bfkl {

/// Room for the columns of CompleteLadders, which the caller owns.
struct ChunkRoom {
  std::span<std::int64_t> offset;  ///< one entry more than `weight`, and 0 first
  std::span<double> weight;
  std::vector<std::span<double>> records;        ///< as long as `weight`
  std::array<std::span<double>, 3> propagators;  ///< dy, qx and qy
  std::array<std::span<double>, 3> gluons;       ///< y, kx and ky, as long as those
};

/// It begins as the chain of a run, batch for batch, because Metropolis sweeps move a batch's ladders
/// together. Where that chain would end, it goes on with the next trials.
class LadderStream {
 public:
  /// Enough to carry on elsewhere, by sampling the last few batches again.
  struct Position {
    ChainState checkpoint;
    std::uint64_t checkpoint_batches = 0;
    std::uint64_t batches = 0;
    std::uint64_t next_ladder = 0;  ///< of the last batch
    std::uint64_t taken = 0;        ///< ladders, since the chain began
  };

  /// `config` has one point. This builds its tables, which may take seconds.
  LadderStream(const Config& config, std::uint64_t chain, const Position& from);

  /// Whether the point has no ladders at all, as at a collider whose energy is too low.
  bool is_barren() const;

  /// The propagators of the next ladder, or 0 if it has yet to be sampled.
  std::size_t next_length() const;

  /// Moves ladders into `room` after its first `filled`, and returns how many it then holds. It stops when
  /// the next ladder would not fit, or after a moment, so that the caller can look for Ctrl-C.
  std::size_t fill(const ChunkRoom& room, std::size_t filled);

  /// Samples a batch, and drops what was left of the last one.
  void sample_batch();

  const Position& position() const { return position_; }
  const PointSpec& spec() const { return spec_; }

  /// What a run would report of all trials so far.
  PointSummary summary() const;

 private:
  std::size_t take(const ChunkRoom& room, std::size_t filled);

  PointSpec spec_;
  std::uint64_t seed_;
  std::uint64_t number_;
  Chain chain_;
  Position position_;
  const CompleteLadders* batch_ = nullptr;
};

}  // namespace bfkl
