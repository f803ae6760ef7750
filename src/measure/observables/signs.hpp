// How much of the trials' weight is negative. Chains without these sums have none.
#pragma once

#include <cstdint>

#include "measure/observables/tallies.hpp"
#include "measure/results/point_summary.hpp"

namespace bfkl {

/// The sums of one batch.
class SignTally {
 public:
  void add(double weight, bool accepted) {
    if (weight >= 0) return;
    weight_ -= weight;
    accepted_ += accepted ? 1 : 0;
  }

  /// `accepted` counts the batch's accepted ladders of either sign.
  void finish_batch(std::uint64_t accepted, Tallies& tallies) const;

 private:
  double weight_ = 0;
  double accepted_ = 0;
};

/// The sum of |w| over the trials with w < 0.
double negative_weight(const Tallies& tallies);

/// The number of batches that have these sums.
double signed_batches(const Tallies& tallies);

/// `accepted` counts the point's accepted ladders.
void summarise_signs(std::uint64_t accepted, const Tallies& tallies, PointSummary& point);

}  // namespace bfkl
