// All the observables of one point.
#pragma once

#include <memory>
#include <vector>

#include "measure/observables/observable.hpp"

namespace bfkl {

class LadderTally {
 public:
  explicit LadderTally(const PointSpec& spec);

  /// The ladders are one independent unit of the errors.
  void add(const LadderRecords& ladders, Tallies& tallies, const SideTrials& side = {});

  void summarise(const Tallies& tallies, PointSummary& point) const;

 private:
  bool has_records_;
  Batch batch_;
  std::vector<std::unique_ptr<Observable>> observables_;
};

/// In place of LadderTally::add, for a batch of trials that have no records: the sums of their weights and
/// squares.
void tally_sample_size(double weight, double weight_squares, Tallies& tallies);

/// How many equally weighted batches the errors of the observables come from.
double effective_batches(const Tallies& tallies);

}  // namespace bfkl
