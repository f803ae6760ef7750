// Rough sizes of a chain, from a formula: for ordering tasks and for forecasts, never for results.
#pragma once

#include "measure/observables/point_spec.hpp"

namespace bfkl {

struct ChainCost {
  double rungs = 0;    ///< of a mean ladder
  double seconds = 0;  ///< of CPU, on a recent processor with AVX-512; two to three times that with AVX2
  double stored_ladders = 0;  ///< each of rungs + 1 propagators
  double tally_numbers = 0;   ///< the size of ChainState::tallies
};

ChainCost expected_cost(const PointSpec& spec);

}  // namespace bfkl
