#include "measure/observables/ladder_tally.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include "core/portable_math.hpp"

namespace bfkl {

LadderTally::LadderTally(const PointSpec& spec)
    : fitter_(spec.Y, spec.bins), abs_log_q_(spec.bins + 1), density_(spec.bins + 1) {
  rung_sums_.Y = spec.Y;
  // A hair above 1 GeV, so that rounding cannot make an end of exactly 1 GeV hard.
  rung_sums_.hard_log_x = static_cast<float>(-2 * portable::log(spec.model.mu) + 4e-6);
  rung_sums_.set_bins(spec.bins);
  for (std::size_t edge = 1; spec.model.dijet && edge < phi_bins; ++edge) {
    const double half_angle = std::numbers::pi / 2 * static_cast<double>(edge) / phi_bins;
    half_tangents_.push_back(static_cast<float>(portable::sin(half_angle) / portable::cos(half_angle)));
  }
}

void LadderTally::add(const LadderRecords& batch, Tallies& tallies) {
  if (batch.count == 0) return;
  const BatchWeights weights = add_ladders(batch, tallies);
  sum_rungs(batch, rung_sums_);
  add_by_rung_number(weights.all, tallies);
  add_profiles(weights, tallies);
  if (!half_tangents_.empty()) add_phi_distribution(batch, weights.all, tallies);
}

LadderTally::BatchWeights LadderTally::add_ladders(const LadderRecords& batch, Tallies& tallies) {
  BatchWeights weights;
  double weight_squares = 0;
  double slope = 0;
  std::array<double, 3> cos{};
  weight_by_rungs_.assign(batch.rows.size() + 1, 0);
  for (std::size_t i = 0; i < batch.count; ++i) {
    const double weight = batch.weight[i];
    const double rho = batch.cos_phi[i];
    weights.all += weight;
    weights.hard_at_start += batch.first_log_x[i] > rung_sums_.hard_log_x ? weight : 0;
    weight_squares += weight * weight;
    weight_by_rungs_[static_cast<std::size_t>(batch.rungs[i])] += weight;
    slope += weight * batch.slope[i];
    cos = {cos[0] + weight * rho, cos[1] + weight * rho * rho, cos[2] + weight * rho * rho * rho};
  }
  double rungs = 0;
  double rung_squares = 0;
  for (std::size_t n = 0; n < weight_by_rungs_.size(); ++n) {
    rungs += weight_by_rungs_[n] * static_cast<double>(n);
    rung_squares += weight_by_rungs_[n] * static_cast<double>(n * n);
  }

  const std::span<RatioSums> scalars = tallies.entries(Series::scalars, scalar_count);
  const auto add_scalar = [&](Scalar scalar, double numerator, double denominator) {
    scalars[static_cast<std::size_t>(scalar)].add_unit(numerator, denominator);
  };
  add_scalar(Scalar::multiplicity, rungs, weights.all);
  add_scalar(Scalar::multiplicity_squared, rung_squares, weights.all);
  add_scalar(Scalar::slope, slope, weights.all);
  add_scalar(Scalar::cos_phi, cos[0], weights.all);
  add_scalar(Scalar::cos_2phi, cos[1], weights.all);
  add_scalar(Scalar::cos_3phi, cos[2], weights.all);
  add_scalar(Scalar::cos_2phi_over_cos_phi, cos[1], cos[0]);
  add_scalar(Scalar::cos_3phi_over_cos_phi, cos[2], cos[0]);
  add_scalar(Scalar::cos_3phi_over_cos_2phi, cos[2], cos[1]);
  add_scalar(Scalar::weight, weight_squares, weights.all);
  return weights;
}

void LadderTally::add_by_rung_number(double weight, Tallies& tallies) const {
  const std::size_t most = rung_sums_.intervals.size();
  const std::span<RatioSums> shares = tallies.entries(Series::multiplicity_distribution, most + 1);
  const std::span<RatioSums> intervals = tallies.entries(Series::rung_interval, most);
  double reaching = 0;
  for (std::size_t n = most; n > 0; --n) {
    reaching += weight_by_rungs_[n];
    shares[n].add_unit(weight_by_rungs_[n], weight);
    intervals[n - 1].add_unit(rung_sums_.intervals[n - 1], reaching);
  }
  shares[0].add_unit(weight_by_rungs_[0], weight);
}

void LadderTally::add_profiles(const BatchWeights& weights, Tallies& tallies) {
  const std::size_t points = density_.size();
  const std::span<RatioSums> abs_log_q = tallies.entries(Series::abs_log_q, points);
  const std::span<RatioSums> density = tallies.entries(Series::density, points);
  const std::span<RatioSums> hard = tallies.entries(Series::hard_fraction, points);
  const std::span<RatioSums> multi_regge = tallies.entries(Series::multi_regge_fraction, points);
  const double bins_per_y = static_cast<double>(points - 1) / rung_sums_.Y;

  double abs_log_q_here = 0;
  double hard_here = weights.hard_at_start;
  for (std::size_t point = 0; point < points; ++point) {
    const bool is_last = point + 1 == points;
    const HalfBin before = point > 0 ? rung_sums_.half_bin(2 * point - 1) : HalfBin{};
    const HalfBin after = is_last ? HalfBin{} : rung_sums_.half_bin(2 * point);
    abs_log_q_here += before.abs_log_q_change;
    hard_here += before.hard_change;
    const double rungs = double{before.rungs} + after.rungs;
    abs_log_q_[point] = abs_log_q_here;
    density_[point] = rungs * bins_per_y * (point == 0 || is_last ? 2 : 1);

    abs_log_q[point].add_unit(abs_log_q_here, weights.all);
    density[point].add_unit(density_[point], weights.all);
    hard[point].add_unit(hard_here, weights.all);
    multi_regge[point].add_unit(double{before.multi_regge_rungs} + after.multi_regge_rungs, rungs);
    abs_log_q_here += after.abs_log_q_change;
    hard_here += after.hard_change;
  }
  fitter_.add(abs_log_q_, density_, weights.all, tallies);
}

void LadderTally::add_phi_distribution(const LadderRecords& batch, double weight, Tallies& tallies) const {
  std::array<double, phi_bins + 1> below{};
  sum_phi_shares(batch, half_tangents_, std::span(below).subspan(1, phi_bins - 1));
  below.back() = weight;
  const std::span<RatioSums> density = tallies.entries(Series::phi_distribution, phi_bins);
  for (std::size_t bin = 0; bin < phi_bins; ++bin) {
    density[bin].add_unit((below[bin + 1] - below[bin]) * (phi_bins / std::numbers::pi), weight);
  }
}

}  // namespace bfkl
