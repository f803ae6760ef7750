// What a chain has computed so far. It is the checkpoint of an unfinished chain and the result of a finished
// one.
#pragma once

#include <cstdint>
#include <vector>

#include "core/ratio_sums.hpp"

namespace bfkl {

/// The part of fixed size. It is trivially copyable, without padding.
struct ChainTotals {
  std::uint64_t trials = 0;    ///< trial ladders done; it is also the position in the random stream
  std::uint64_t accepted = 0;  ///< von Neumann's acceptances, of either sign ...
  std::uint64_t offered = 0;   ///< ... out of these: trial ladders, or in method `paper` trial momenta
  std::uint64_t stored = 0;    ///< ladders handed out for storage
  double log_bound = 0;        ///< ln of the von Neumann bound, the unit of all weights below
  RatioSums weight;            ///< weights over trials: the point's main result
  RatioSums accepted_weight;   ///< accepted weights over trials: `acceptance.sigma`
  double weight_fourths = 0;   ///< the sum of the fourth powers of `weight`'s numerators
};

struct ChainState {
  ChainTotals totals;
  std::vector<double> tallies;  ///< Tallies::pack()
};

}  // namespace bfkl
