#include "measure/observables/profile_fits.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace bfkl {
namespace {

// Series::profile_fits holds C0, C1, and then M_p + M_r for 0 <= r <= p < 4, where M_p = sum of y^(p/2)
// abs_log_q.
constexpr std::size_t moments = 4;
using Moments = std::array<double, moments>;

constexpr std::size_t pair_entry(std::size_t p, std::size_t r) {
  return 2 + std::max(p, r) * (std::max(p, r) + 1) / 2 + std::min(p, r);
}

double weighted_sum(const std::vector<double>& weights, const double* values) {
  return std::inner_product(weights.begin(), weights.end(), values, 0.0);
}

/// The error of sum(shares_p M_p).
double error_of(const Moments& shares, const Curve& entries) {
  const auto variance = [&](std::size_t p, std::size_t r) {
    const double error = entries[pair_entry(p, r)].value_or(Estimate{}).error;
    return error * error;
  };
  double sum = 0;
  for (std::size_t p = 0; p < moments; ++p) {
    for (std::size_t r = 0; r < moments; ++r) {
      sum += shares[p] * shares[r] * (variance(p, r) - (variance(p, p) + variance(r, r)) / 4) / 2;
    }
  }
  return std::sqrt(std::max(sum, 0.0));
}

MaybeEstimate bounded_sum(const std::vector<double>& weights, const MaybeEstimate* terms) {
  Estimate sum;
  for (const double weight : weights) {
    const MaybeEstimate& term = *terms++;
    if (!term) return std::nullopt;
    sum = {sum.value + weight * term->value, sum.error + std::abs(weight) * term->error};
  }
  return sum;
}

}  // namespace

std::vector<double> profile_points(double Y, std::size_t bins) {
  std::vector<double> y;
  for (std::size_t point = 0; point < bins; ++point)
    y.push_back(Y * static_cast<double>(point) / static_cast<double>(bins));
  y.push_back(Y);
  return y;
}

ProfileFitter::ProfileFitter(double Y, std::size_t bins) {
  constexpr double rounding = 1e-9;
  for (const double y : profile_points(Y, bins)) {
    if (y < 1 - rounding) {
      ++first_;
    } else if (y < std::min(20.0, Y / 2) + rounding) {
      y_.push_back(y);
      root_y_.push_back(std::sqrt(y));
    }
  }
  if (y_.size() >= 3) root_line_.emplace(root_y_);
}

void ProfileFitter::add(std::span<const double> abs_log_q, std::span<const double> density, double weight,
                        Tallies& tallies) const {
  if (!root_line_) return;
  const std::span<RatioSums> entries = tallies.entries(Series::profile_fits, pair_entry(moments, 0));
  entries[0].add_unit(weighted_sum(root_line_->offset, &density[first_]), weight);
  entries[1].add_unit(weighted_sum(root_line_->slope, &density[first_]), weight);

  Moments sums{};
  for (std::size_t j = 0; j < y_.size(); ++j) {
    double term = abs_log_q[first_ + j];
    for (double& sum : sums) {
      sum += term;
      term *= root_y_[j];
    }
  }
  for (std::size_t p = 0; p < moments; ++p) {
    for (std::size_t r = 0; r <= p; ++r) entries[pair_entry(p, r)].add_unit(sums[p] + sums[r], weight);
  }
}

std::optional<ProfileFits> ProfileFitter::fits(const Tallies& tallies) const {
  const Curve entries = estimates(tallies[Series::profile_fits]);
  const Curve profile = estimates(tallies[Series::abs_log_q]);
  if (!root_line_ || entries.size() < pair_entry(moments, 0) || !entries[0] ||
      profile.size() < first_ + y_.size()) {
    return std::nullopt;
  }

  std::vector<double> means;
  std::vector<double> squares;
  for (std::size_t j = 0; j < y_.size(); ++j) {
    means.push_back(profile[first_ + j].value_or(Estimate{}).value);
    squares.push_back(means.back() * means.back());
  }
  // A parameter moves by sum(2 weight_j A_j dA_j). The weights are linear in y and, for the error alone, A is
  // taken as linear in sqrt(y): then that sum is one over the moments.
  const double a0 = weighted_sum(root_line_->offset, means.data());
  const double a1 = weighted_sum(root_line_->slope, means.data());
  const auto parameter = [&](const std::vector<double>& weights) {
    const double w1 = (weights.back() - weights.front()) / (y_.back() - y_.front());
    const double w0 = weights.front() - w1 * y_.front();
    return Estimate{weighted_sum(weights, squares.data()),
                    2 * error_of({w0 * a0, w0 * a1, w1 * a0, w1 * a1}, entries)};
  };
  const LineWeights line(y_);
  return ProfileFits{y_.front(), y_.back(), parameter(line.slope), parameter(line.offset),
                     entries[0], entries[1]};
}

std::optional<ProfileFits> ProfileFitter::fits(const Profile& profile) const {
  if (!root_line_) return std::nullopt;
  Curve squares = profile.abs_log_q;
  for (MaybeEstimate& entry : squares) {
    if (entry) entry = Estimate{entry->value * entry->value, 2 * entry->value * entry->error};
  }
  const LineWeights line(y_);
  return ProfileFits{y_.front(),
                     y_.back(),
                     bounded_sum(line.slope, &squares[first_]),
                     bounded_sum(line.offset, &squares[first_]),
                     bounded_sum(root_line_->offset, &profile.density[first_]),
                     bounded_sum(root_line_->slope, &profile.density[first_])};
}

}  // namespace bfkl
