// Ladders on their way to a file, in the columns of /ladders.
#pragma once

#include <cstdint>
#include <vector>

namespace bfkl {

struct StoredLadders {
  // One entry a ladder.
  std::vector<double> weight;
  std::vector<std::uint64_t> length;  ///< its number of propagators
  // One entry a propagator.
  std::vector<double> dy;
  std::vector<double> qx;
  std::vector<double> qy;

  void clear() {
    weight.clear();
    length.clear();
    dy.clear();
    qx.clear();
    qy.clear();
  }
};

}  // namespace bfkl
