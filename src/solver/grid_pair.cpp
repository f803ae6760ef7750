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
  GridPair(const GridPoint& fine, const GridPoint& coarse, double rounding)
      : fine_(fine), coarse_(coarse), rounding_(2e-8 + rounding) {}

  /// The relative error of a harmonic that the change of grid may fail to show.
  double noise(std::size_t m) const { return rounding_ + fine_.noise[m] / std::abs(fine_.harmonics[m]); }

  /// `relative` and `absolute` are added to the change of grid.
  template <class Quantity>
  MaybeEstimate estimate(Quantity quantity, double relative, double absolute = 0) const {
    const double value = quantity(fine_);
    const double error = std::abs(value - quantity(coarse_)) + relative * std::abs(value) + absolute;
    if (!std::isfinite(error)) return std::nullopt;
    return Estimate{value, error};
  }

  /// The mean over ladders, from a sum over them. The ladders that make up the noise have about `typical`
  /// for this quantity, even where the mean is far less.
  template <class Sum>
  MaybeEstimate mean(Sum sum, double typical) const {
    return estimate([&](const GridPoint& point) { return sum(point) / point.harmonics[0]; }, noise(0),
                    typical * (noise(0) - rounding_));
  }

  MaybeEstimate ratio(std::size_t upper, std::size_t lower) const {
    if (!is_resolved(lower) || std::abs(fine_.harmonics[upper]) < least_sum) return std::nullopt;
    return estimate([=](const GridPoint& point) { return point.harmonics[upper] / point.harmonics[lower]; },
                    noise(upper) + noise(lower));
  }

  bool is_resolved(std::size_t m) const {
    return std::abs(coarse_.harmonics[m] / fine_.harmonics[m] - 1) + noise(m) < 0.3;
  }

  Curve curve(std::vector<double> GridProfile::*member, double typical) const {
    Curve values(fine_.profile.density.size());
    for (std::size_t i = 0; i < (fine_.profile.*member).size(); ++i) {
      values[i] = mean([&](const GridPoint& point) { return (point.profile.*member)[i]; }, typical);
    }
    return values;
  }

 private:
  const GridPoint& fine_;
  const GridPoint& coarse_;
  double rounding_;
};

/// From the variance, which cancels to nothing when all ladders have the same number of rungs.
MaybeEstimate rung_spread(const GridPair& grids, const Estimate& rungs) {
  const auto variance_of = [](const GridPoint& point) {
    const double n = point.rungs / point.harmonics[0];
    return point.rung_pairs / point.harmonics[0] + n - n * n;
  };
  const MaybeEstimate variance =
      grids.estimate(variance_of, grids.noise(0), grids.noise(0) * rungs.value * rungs.value + rungs.error);
  if (!variance || variance->value < -variance->error) return std::nullopt;
  const double spread = std::sqrt(std::max(variance->value, 0.0));
  return Estimate{spread,
                  variance->error > 0 ? variance->error / std::sqrt(spread * spread + variance->error) : 0};
}

}  // namespace

SolvedPoint unsolved(double Y, const std::string& reason) {
  SolvedPoint point;
  point.Y = Y;
  point.unreliable = true;
  point.warnings.push_back(reason);
  return point;
}

SolvedPoint compare_grids(double Y, const GridPoint& fine, const GridPoint& coarse, double scale,
                          double rounding, bool azimuthal) {
  const GridPair grids(fine, coarse, rounding);
  SolvedPoint point;
  point.Y = Y;
  point.total = grids.estimate([&](const GridPoint& p) { return p.harmonics[0] * scale; }, grids.noise(0));
  if (std::abs(fine.harmonics[0]) < least_sum || std::abs(fine.harmonics[0] * scale) < 1e-300) {
    return unsolved(Y, "the solver gives no values: the sum over ladders is zero, or too small for a double");
  }
  if (!point.total || !grids.is_resolved(0)) {
    return unsolved(Y, "the solver gives no values: its two grids disagree here; use the sampler");
  }
  point.multiplicity = grids.mean([](const GridPoint& p) { return p.rungs; }, 1);
  if (point.multiplicity) point.multiplicity_sd = rung_spread(grids, *point.multiplicity);
  // The slope is what is left of <n> / Y after the Regge factors.
  point.slope = grids.mean([](const GridPoint& p) { return p.derivative; }, 1 / Y);
  if (point.slope && point.multiplicity) {
    point.slope->error += grids.noise(0) * std::min(1.0, std::abs(point.multiplicity->value)) / Y;
  }
  if (azimuthal) {
    point.cos_m_phi = {grids.ratio(1, 0), grids.ratio(2, 0), grids.ratio(3, 0)};
    point.moment_ratios = {grids.ratio(2, 1), grids.ratio(3, 1), grids.ratio(3, 2)};
  }
  if (!fine.profile.density.empty()) {
    point.profile = {grids.curve(&GridProfile::abs_log_q, 0), grids.curve(&GridProfile::density, 1 / Y),
                     grids.curve(&GridProfile::hard_fraction, 1)};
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
