// Integrals over one step of a decaying exponential times a straight line.
#pragma once

#include <cmath>

#include "core/portable_math.hpp"

namespace bfkl {

/// moment k is the integral of t^k exp(-z t) over 0 < t < 1.
struct ExponentialMoments {
  explicit ExponentialMoments(double z) : survival(portable::exp(-z)) {
    if (std::abs(z) < 1e-2) {
      second = 1.0 / 3 - z / 4 + z * z / 10;
      first = (survival + z * second) / 2;
      zeroth = survival + z * first;
    } else {
      zeroth = (1 - survival) / z;
      first = (zeroth - survival) / z;
      second = (2 * first - survival) / z;
    }
  }

  double survival;
  double zeroth = 0;
  double first = 0;
  double second = 0;
};

}  // namespace bfkl
