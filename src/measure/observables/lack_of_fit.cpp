#include "measure/observables/lack_of_fit.hpp"

#include <algorithm>
#include <array>

namespace bfkl {

void CorrelatedMeans::add(std::span<const double> sums, double weight, std::span<RatioSums> entries) {
  for (std::size_t p = 0; p < sums.size(); ++p) {
    for (std::size_t r = 0; r <= p; ++r) entries[entries_for(p) + r].add_unit(sums[p] + sums[r], weight);
  }
}

CorrelatedMeans::CorrelatedMeans(std::span<const MaybeEstimate> entries, std::size_t values)
    : covariance(values) {
  const auto pair = [&](std::size_t p, std::size_t r) {
    return entries[entries_for(std::max(p, r)) + std::min(p, r)].value_or(Estimate{});
  };
  const auto variance = [&](std::size_t p, std::size_t r) { return pair(p, r).error * pair(p, r).error; };
  for (std::size_t p = 0; p < values; ++p) {
    mean.push_back(pair(p, p).value / 2);
    for (std::size_t r = 0; r < values; ++r)
      covariance[p].push_back((variance(p, r) - (variance(p, p) + variance(r, r)) / 4) / 2);
  }
}

CorrelatedMeans::CorrelatedMeans(const Curve& values)
    : covariance(values.size(), std::vector<double>(values.size())) {
  for (std::size_t p = 0; p < values.size(); ++p) {
    const Estimate estimate = values[p].value_or(Estimate{});
    mean.push_back(estimate.value);
    covariance[p][p] = estimate.error * estimate.error;
  }
}

void CorrelatedMeans::square() {
  for (std::size_t p = 0; p < mean.size(); ++p) {
    for (std::size_t r = 0; r < mean.size(); ++r) covariance[p][r] *= 4 * mean[p] * mean[r];
  }
  for (double& value : mean) value *= value;
}

std::optional<double> line_chi2(std::span<const double> x, const CorrelatedMeans& values) {
  // Bend i is the height of point i + 1 over the chord between its neighbours. All vanish on any line.
  const std::size_t count = x.size() - 2;
  const auto share = [&](std::size_t i, std::size_t k) {
    const double along = (x[i + 1] - x[i]) / (x[i + 2] - x[i]);
    return std::array{along - 1, 1.0, -along}[k];
  };
  std::vector<double> bend(count);
  std::vector covariance(count, std::vector<double>(count));
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t k = 0; k < 3; ++k) {
      bend[i] += share(i, k) * values.mean[i + k];
      for (std::size_t j = 0; j < count; ++j) {
        for (std::size_t l = 0; l < 3; ++l)
          covariance[i][j] += share(i, k) * share(j, l) * values.covariance[i + k][j + l];
      }
    }
  }
  // Gaussian elimination takes from each bend what the earlier ones predict, and leaves independent terms.
  double chi2 = 0;
  for (std::size_t i = 0; i < count; ++i) {
    if (!(covariance[i][i] > 0)) return std::nullopt;
    chi2 += bend[i] * bend[i] / covariance[i][i];
    for (std::size_t j = i + 1; j < count; ++j) {
      const double predicted = covariance[j][i] / covariance[i][i];
      bend[j] -= predicted * bend[i];
      for (std::size_t k = i + 1; k < count; ++k) covariance[j][k] -= predicted * covariance[i][k];
    }
  }
  return chi2;
}

}  // namespace bfkl
