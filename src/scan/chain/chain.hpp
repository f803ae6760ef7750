// One chain, batch by batch, for the code that schedules and stores work.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "measure/observables/ladder_consumer.hpp"
#include "measure/observables/point_spec.hpp"
#include "measure/source/batch_source.hpp"
#include "scan/chain/stored_ladders.hpp"

namespace bfkl {

/// Rises whenever the same input would give other bits.
constexpr int algorithm_version = 5;

/// Gives ladders that were stored without their records, in format version 1, the same ones whenever they are
/// read. `first` counts the chain's stored ladders before them.
void draw_missing_records(const PointSpec& spec, std::uint64_t seed, std::uint64_t number,
                          std::uint64_t first, StoredLadders& ladders);

/// Runs one chain after another on one thread. Tables are built on first use and shared within the process.
class Chain {
 public:
  /// Begins a chain, or carries it on from a `state()`: both end with the same bits.
  void start(const PointSpec& spec, std::uint64_t seed, std::uint64_t number, const ChainState& from = {});

  /// Samples one batch, typically for well under a second, and appends the ladders that are to be stored.
  void advance(StoredLadders& ladders);

  /// Samples one batch likewise, but stores nothing and gives all its accepted ladders, until the next call.
  /// With method `exact` and no sweeps, a chain's ladders depend neither on `samples` nor on which of the two
  /// is called.
  const CompleteLadders& next_ladders();

  /// Where those come from trials of their own, it samples batch `number` of these alone. Null elsewhere.
  const CompleteLadders* separate_ladders(std::uint64_t number);

  bool finished() const { return totals_.trials >= spec_.samples; }
  const ChainTotals& totals() const { return totals_; }
  ChainState state() const { return {totals_, tallies_.pack()}; }

 private:
  void sample_batch(std::uint64_t wanted);

  // Kept while the chains are of one point.
  PointSpec spec_;
  std::unique_ptr<BatchSource> source_;
  std::vector<std::unique_ptr<LadderConsumer>> consumers_;

  Stream stream_;
  ChainTotals totals_;
  Tallies tallies_;
  CompleteLadders accepted_;
  CompleteLadders separate_;
};

}  // namespace bfkl
