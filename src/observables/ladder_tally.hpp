// Adds batches of ladders to the sums of the multiplicity, slope, azimuthal moments and profiles.
#pragma once

#include <vector>

#include "observables/point_spec.hpp"
#include "observables/tallies.hpp"
#include "sampling/ladder_records.hpp"

namespace bfkl {

class LadderTally {
 public:
  explicit LadderTally(const PointSpec& spec);

  /// The batch is one independent unit of the errors.
  void add(const LadderRecords& batch, Tallies& tallies);
};

}  // namespace bfkl
