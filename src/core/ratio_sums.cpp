#include "core/ratio_sums.hpp"

#include <algorithm>
#include <cmath>

namespace bfkl {

void RatioSums::merge(const RatioSums& other, double a_scale, double b_scale) {
  a += other.a * a_scale;
  b += other.b * b_scale;
  aa += other.aa * a_scale * a_scale;
  ab += other.ab * a_scale * b_scale;
  bb += other.bb * b_scale * b_scale;
}

MaybeEstimate RatioSums::estimate() const {
  // For N equal denominators b^2 - bb is b^2 (N - 1)/N: Bessel's correction.
  const double between_units = b * b - bb;
  if (!(between_units > 1e-12 * bb)) return std::nullopt;
  const double ratio = a / b;
  const double residual_squares = std::max(0.0, aa - 2 * ratio * ab + ratio * ratio * bb);
  const double error = std::sqrt(residual_squares / between_units);
  if (!std::isfinite(ratio) || !std::isfinite(error)) return std::nullopt;
  return Estimate{ratio, error};
}

}  // namespace bfkl
