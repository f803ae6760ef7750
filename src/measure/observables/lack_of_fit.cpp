#include "measure/observables/lack_of_fit.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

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
  const Eigen::Index points = std::ssize(x);
  Eigen::MatrixXd to_bends = Eigen::MatrixXd::Zero(points - 2, points);
  for (Eigen::Index i = 0; i < to_bends.rows(); ++i) {
    const double along = (x[i + 1] - x[i]) / (x[i + 2] - x[i]);
    to_bends.row(i).segment<3>(i) << along - 1, 1, -along;
  }
  Eigen::MatrixXd covariance(points, points);
  for (Eigen::Index i = 0; i < points; ++i)
    covariance.col(i) = Eigen::VectorXd::Map(values.covariance[i].data(), points);
  const Eigen::VectorXd bends = to_bends * Eigen::VectorXd::Map(values.mean.data(), points);
  const Eigen::LLT<Eigen::MatrixXd> factors(to_bends * covariance * to_bends.transpose());
  const double chi2 = bends.dot(factors.solve(bends));
  return factors.info() == Eigen::Success && std::isfinite(chi2) ? std::optional(chi2) : std::nullopt;
}

}  // namespace bfkl
