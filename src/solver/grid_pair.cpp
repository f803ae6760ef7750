#include "solver/grid_pair.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace bfkl::solver {
namespace {

/// Above this relative error the two grids no longer show that the finer one has converged.
constexpr double trusted_error = 1e-3;

class GridPair {
 public:
  GridPair(const Ladder& ladder, const GridPoint& fine, const GridPoint& coarse)
      : fine_(fine), coarse_(coarse), rounding_(2e-8 + ladder.rounding) {}

  /// The relative error of a harmonic that the change of grid may fail to show.
  double noise(std::size_t m) const { return rounding_ + fine_.noise[m] / std::abs(fine_.harmonics[m]); }

  /// `noise` is taken relative to the value plus `scale`.
  template <class Quantity>
  MaybeEstimate estimate(Quantity quantity, double noise, double scale = 0) const {
    const double value = quantity(fine_);
    const double error = std::abs(value - quantity(coarse_)) + noise * (std::abs(value) + scale);
    if (!std::isfinite(error)) return std::nullopt;
    return Estimate{value, error};
  }

  /// The mean over ladders, from a sum over them.
  template <class Sum>
  MaybeEstimate mean(Sum sum, double scale = 0) const {
    return estimate([&](const GridPoint& point) { return sum(point) / point.harmonics[0]; }, noise(0), scale);
  }

  MaybeEstimate ratio(std::size_t upper, std::size_t lower) const {
    if (!is_resolved(lower) || std::abs(fine_.harmonics[upper]) < least_sum) return std::nullopt;
    return estimate([=](const GridPoint& point) { return point.harmonics[upper] / point.harmonics[lower]; },
                    noise(upper) + noise(lower));
  }

  bool is_resolved(std::size_t m) const {
    return std::abs(coarse_.harmonics[m] / fine_.harmonics[m] - 1) + noise(m) < 0.3;
  }

  Curve curve(std::vector<double> GridProfile::*member) const {
    Curve values(fine_.profile.density.size());
    for (std::size_t i = 0; i < (fine_.profile.*member).size(); ++i) {
      values[i] = mean([&](const GridPoint& point) { return (point.profile.*member)[i]; });
    }
    return values;
  }

 private:
  const GridPoint& fine_;
  const GridPoint& coarse_;
  double rounding_;
};

/// From the variance, which cancels to nothing when all ladders have the same number of rungs.
MaybeEstimate rung_spread(const GridPair& grids, double mean) {
  const auto variance_of = [](const GridPoint& point) {
    const double rungs = point.rungs / point.harmonics[0];
    return point.rung_pairs / point.harmonics[0] + rungs - rungs * rungs;
  };
  const MaybeEstimate variance = grids.estimate(variance_of, grids.noise(0), mean * mean);
  if (!variance || variance->value < -variance->error) return std::nullopt;
  const double spread = std::sqrt(std::max(variance->value, 0.0));
  return Estimate{spread,
                  variance->error > 0 ? variance->error / std::sqrt(spread * spread + variance->error) : 0};
}

SolvedPoint unsolved(double Y, const std::string& reason) {
  SolvedPoint point;
  point.Y = Y;
  point.unreliable = true;
  point.warnings.push_back(reason);
  return point;
}

}  // namespace

SolvedPoint compare_grids(const Ladder& ladder, double Y, const GridPoint& fine, const GridPoint& coarse,
                          bool azimuthal) {
  const int least_rungs = ladder.has_free_ends() && ladder.crossing() == 0 ? 0 : 1;
  if (ladder.spare(Y, least_rungs) <= 0) {
    return unsolved(
        Y, fmt::format("no ladder fits: the shortest takes Y = {:.6g}", -ladder.spare(0, least_rungs)));
  }
  const GridPair grids(ladder, fine, coarse);
  SolvedPoint point;
  point.Y = Y;
  point.total =
      grids.estimate([&](const GridPoint& p) { return p.harmonics[0] * ladder.scale; }, grids.noise(0));
  if (std::abs(fine.harmonics[0]) < least_sum || std::abs(fine.harmonics[0] * ladder.scale) < 1e-300) {
    return unsolved(Y, "the solver gives no values: the sum over ladders is zero, or too small for a double");
  }
  if (!point.total || !grids.is_resolved(0)) {
    return unsolved(Y, "the solver gives no values: its two grids disagree here; use the sampler");
  }
  point.slope = grids.mean([](const GridPoint& p) { return p.derivative; }, 1 / Y);
  point.multiplicity = grids.mean([](const GridPoint& p) { return p.rungs; });
  if (point.multiplicity) point.multiplicity_sd = rung_spread(grids, point.multiplicity->value);
  if (azimuthal) {
    point.cos_m_phi = {grids.ratio(1, 0), grids.ratio(2, 0), grids.ratio(3, 0)};
    point.moment_ratios = {grids.ratio(2, 1), grids.ratio(3, 1), grids.ratio(3, 2)};
  }
  if (!fine.profile.density.empty()) {
    point.profile = {grids.curve(&GridProfile::abs_log_q), grids.curve(&GridProfile::density),
                     grids.curve(&GridProfile::hard_fraction)};
  }
  const double relative_error = point.total->error / std::abs(point.total->value);
  point.unreliable = relative_error > trusted_error;
  if (point.unreliable) {
    point.warnings.push_back(
        fmt::format("the solver's grid error is {:.2g}% here, too large to be reliable; use the sampler",
                    100 * relative_error));
  }
  return point;
}

}  // namespace bfkl::solver
