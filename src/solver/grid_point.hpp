// What one grid gives at one Y.
#pragma once

#include <vector>

namespace bfkl::solver {

struct GridProfile {
  std::vector<double> abs_log_q;  ///< empty for dijets
  std::vector<double> density;
  std::vector<double> hard_fraction;
};

/// Sums over all ladders of their weight W, times something.
struct GridPoint {
  std::vector<double> harmonics;  ///< cos(m phi), from m = 0
  double derivative = 0;          ///< d ln W / dY
  double rungs = 0;               ///< n
  double rung_pairs = 0;          ///< n (n - 1)
  double noise = 0;               ///< the relative error that a change of grid may fail to show
  GridProfile profile;            ///< already divided by the sum of W
};

}  // namespace bfkl::solver
