// The verdict on a fit.
#pragma once

#include <cmath>
#include <optional>

namespace bfkl {

/// False if chance gives so large a chi2 less than once in a thousand; empty without a degree of freedom.
/// The cube root of chi2/dof is nearly normal, with the variance 2/(9 dof) and the mean 1 less that.
inline std::optional<bool> describes_data(double chi2, double dof) {
  constexpr double normal_quantile = 3.09;
  if (!(dof > 0)) return std::nullopt;
  const double variance = 2 / (9 * dof);
  const double root = 1 - variance + normal_quantile * std::sqrt(variance);
  return chi2 <= dof * root * root * root;
}

}  // namespace bfkl
