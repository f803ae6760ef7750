// Rough sizes of a chain, from a formula: for ordering tasks and for forecasts, never for results.
#pragma once

#include "measure/observables/point_spec.hpp"

namespace bfkl {

struct ChainCost {
  double rungs = 0;    ///< of a mean ladder
  double seconds = 0;  ///< of CPU, on a recent processor with AVX-512; two to three times that with AVX2
  double stored_ladders = 0;  ///< each of rungs + 1 propagators
  double tally_numbers = 0;   ///< the size of ChainState::tallies
  double pilot_seconds = 0;   ///< once for each rank that samples the point
};

constexpr double seconds_per_rung = 7e-9;

/// Adds to the rungs and seconds of the trials what storing and clustering the `accepted` ladders takes.
/// `tallies_by_rung` counts the sums that have an entry for each rung.
ChainCost with_consumers(const PointSpec& spec, ChainCost trials, double accepted,
                         double tallies_by_rung = 2);

/// Of method `exact`, without the further trials for angles that next-to-leading kernels need.
ChainCost radial_cost(const PointSpec& spec);

/// With them.
ChainCost exact_cost(const PointSpec& spec);

}  // namespace bfkl
