// Measured numbers. What does not apply, or cannot be estimated, is empty and never NaN.
#pragma once

#include <optional>
#include <vector>

namespace bfkl {

struct Estimate {
  double value = 0;
  double error = 0;  ///< one standard deviation

  bool operator==(const Estimate&) const = default;
};

using MaybeEstimate = std::optional<Estimate>;
using Curve = std::vector<MaybeEstimate>;

struct Histogram {
  std::vector<double> edges;  ///< one more than `density`
  Curve density;              ///< per unit of the binned quantity
};

}  // namespace bfkl
