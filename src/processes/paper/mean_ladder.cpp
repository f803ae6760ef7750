#include "processes/paper/mean_ladder.hpp"

#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"

namespace bfkl {
namespace {

constexpr TallyId mean_ladder_sums{15};
constexpr std::size_t rungs_entry = 0;
constexpr std::size_t influence_entry = 1;
constexpr std::size_t first_log_x_entry = 2;

double mean_of(const RatioSums& sums) {
  return sums.a / sums.b;
}

/// ln of one rung's factor: Z, and the Regge factor of dy_min.
double log_factor(const CutKernel& kernel, double dy_min, double log_x) {
  const double x = portable::exp(log_x);
  return portable::log(kernel.integral(x)) - kernel.momentum(x).decay * dy_min;
}

}  // namespace

MeanLadderTally::MeanLadderTally(const CutKernel& kernel, double dy_min, const RadialLadders& pilot)
    : per_rung_(log_factor(kernel, dy_min, kernel.start().log_x)) {
  if (pilot.size() == 0) return;
  Tallies tallies;
  add(pilot, tallies);
  const std::vector<RatioSums>& tally = tallies[mean_ladder_sums];
  const double rungs = mean_of(tally[rungs_entry]);
  for (std::size_t i = 0; static_cast<double>(i) < rungs; ++i) {
    constexpr double shift = 0.01;
    const RatioSums& log_x = tally[first_log_x_entry + i];
    per_rung_ = log_factor(kernel, dy_min, mean_of(log_x));  // the last one stays
    const double derivative = (per_rung_ - log_factor(kernel, dy_min, mean_of(log_x) - shift)) / shift;
    const double power = std::min(1.0, rungs - static_cast<double>(i));
    pilot_log_x_.push_back(mean_of(log_x));
    per_log_x_.push_back(power * derivative * tally[rungs_entry].b / log_x.b);
  }
}

void MeanLadderTally::add(const RadialLadders& ladders, Tallies& tallies) const {
  for (std::size_t ladder = 0; ladder < ladders.size(); ++ladder) {
    const std::size_t rungs = ladders.rungs(ladder);
    const std::span<RatioSums> tally = tallies.entries(mean_ladder_sums, first_log_x_entry + rungs);
    double influence = per_rung_ * static_cast<double>(rungs);
    for (std::size_t i = 0; i < rungs; ++i) {
      const double log_x = 2 * portable::log(ladders.q[ladders.offset[ladder] + i]);
      tally[first_log_x_entry + i].add_unit(log_x, 1);
      if (i < per_log_x_.size()) influence += per_log_x_[i] * (log_x - pilot_log_x_[i]);
    }
    tally[rungs_entry].add_unit(static_cast<double>(rungs), 1);
    tally[influence_entry].add_unit(influence, 1);
  }
}

double step_one_ladders(const Tallies& tallies) {
  const std::vector<RatioSums>& tally = tallies[mean_ladder_sums];
  return tally.empty() ? 0 : tally[rungs_entry].b;
}

MaybeEstimate mean_ladder_sigma(const CutKernel& kernel, double dy_min, const Tallies& tallies) {
  const std::vector<RatioSums>& tally = tallies[mean_ladder_sums];
  const MaybeEstimate influence =
      tally.size() > first_log_x_entry ? tally[influence_entry].estimate() : std::nullopt;
  if (!influence) return std::nullopt;

  const double rungs = mean_of(tally[rungs_entry]);
  double log_sigma = 0;
  double last_factor = 0;
  for (std::size_t i = 0; static_cast<double>(i) < rungs; ++i) {
    last_factor = log_factor(kernel, dy_min, mean_of(tally.at(first_log_x_entry + i)));
    log_sigma += std::min(1.0, rungs - static_cast<double>(i)) * last_factor;
  }
  const double sigma = portable::exp(log_sigma);
  if (!std::isnormal(sigma)) return std::nullopt;

  // Where all ladders have the same rungs there is no scatter, but one more rung could have come.
  const double one_more_rung = std::max(1.0, std::abs(last_factor)) / tally[rungs_entry].b;
  return Estimate{sigma,
                  sigma * std::sqrt(influence->error * influence->error + one_more_rung * one_more_rung)};
}

}  // namespace bfkl
