// Does a straight line describe a profile? Neighbouring bins are strongly correlated, so a sum over bins of
// squared residuals over errors would be no chi2. This test takes a few points, with their full covariance.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "measure/observables/tallies.hpp"

namespace bfkl {

/// Means and their covariance. Sums of each two values together, as ratios, hold both.
struct CorrelatedMeans {
  static constexpr std::size_t entries_for(std::size_t values) { return values * (values + 1) / 2; }

  /// Adds one batch's weighted sums of the values.
  static void add(std::span<const double> sums, double weight, std::span<RatioSums> entries);

  /// From the estimates of those entries. What is missing counts as zero.
  CorrelatedMeans(std::span<const MaybeEstimate> entries, std::size_t values);

  /// Of values that are taken as independent.
  explicit CorrelatedMeans(const Curve& values);

  /// Replaces each value by its square.
  void square();

  std::vector<double> mean;
  std::vector<std::vector<double>> covariance;
};

/// The least chi2 of a line through the values at `x`, which has two degrees of freedom fewer than points.
/// Empty if the covariance is singular.
std::optional<double> line_chi2(std::span<const double> x, const CorrelatedMeans& values);

}  // namespace bfkl
