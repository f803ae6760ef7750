// The one estimator behind every observable: sum(a) / sum(b) over independent units, trials or batches.
#pragma once

#include "core/estimate.hpp"

namespace bfkl {

struct RatioSums {
  double a = 0;
  double b = 0;
  double aa = 0;
  double ab = 0;
  double bb = 0;

  void add_unit(double numerator, double denominator) {
    a += numerator;
    b += denominator;
    aa += numerator * numerator;
    ab += numerator * denominator;
    bb += denominator * denominator;
  }

  /// Adds the units of `other`, with their numerators and denominators scaled.
  void merge(const RatioSums& other, double a_scale = 1, double b_scale = 1);

  /// The ratio and its first-order error. Empty when fewer than two units have a denominator.
  MaybeEstimate estimate() const;

  bool operator==(const RatioSums&) const = default;

  /// How many units of equal denominators would have the same sums; 0 without any.
  double even_units() const { return bb > 0 ? b / bb * b : 0; }
};

}  // namespace bfkl
