// Least-squares fits of ln sigma = constant + value Y + power ln Y + inverse / Y.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace bfkl {

/// The curve of a fit: ln sigma = constant + value Y + power ln Y + inverse / Y.
struct InterceptFit {
  double value = 0;
  double error = 0;
  std::optional<double> systematic;  ///< `asymptotic` only
  std::optional<double> chi2;  ///< this and all below are empty for an intercept from the solver's spectrum
  std::optional<int> dof;
  std::optional<double> constant;
  std::optional<double> power;
  std::optional<double> inverse;
  std::optional<double> Y_min;  ///< the first and last Y that the fit used
  std::optional<double> Y_max;
};

struct GrowthPoint {
  double Y = 0;
  double log_sigma = 0;
  double error = 0;  ///< of `log_sigma`; positive
};

/// `constant` and `value` are always fitted.
struct GrowthForm {
  std::optional<double> power;  ///< fitted if empty
  bool inverse = false;         ///< fitted if true, and otherwise 0
  bool weighted = true;

  std::size_t parameters() const { return 2 + (power ? 0 : 1) + (inverse ? 1 : 0); }
};

/// Takes points by rising Y. The error is statistical, whatever chi2 is.
/// Empty if the points are too few or too close to tell the terms apart.
std::optional<InterceptFit> fit_growth(std::span<const GrowthPoint> points, const GrowthForm& form);

/// The derivative of that fit's `value` by each point's `log_sigma`. It depends only on the Y and the errors.
std::optional<std::vector<double>> value_responses(std::span<const GrowthPoint> points,
                                                   const GrowthForm& form);

}  // namespace bfkl
