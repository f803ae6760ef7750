// An unweighted straight-line fit, as the linear map from the data to its two parameters.
#pragma once

#include <span>
#include <vector>

namespace bfkl {

/// Through data d_j at x_j, the best line has the offset sum(offset_j d_j) and the slope sum(slope_j d_j).
struct LineWeights {
  explicit LineWeights(std::span<const double> x);

  std::vector<double> offset;
  std::vector<double> slope;
};

}  // namespace bfkl
