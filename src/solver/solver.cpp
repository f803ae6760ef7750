#include "solver/solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "physics/coupling.hpp"
#include "solver/evolution.hpp"
#include "solver/inversion.hpp"
#include "solver/spectrum.hpp"

namespace bfkl {
namespace {

using solver::Grid;
using solver::GridPoint;

/// Above this relative error the two grids no longer show that the finer one has converged.
constexpr double trusted_error = 1e-3;

/// Turns the values of the two grids into estimates.
class GridPair {
 public:
  GridPair(const GridPoint& fine, const GridPoint& coarse) : fine_(fine), coarse_(coarse) {}

  /// Rounding is taken relative to the value plus `scale`.
  template <class Quantity>
  MaybeEstimate estimate(Quantity quantity, double scale = 0) const {
    const double value = quantity(fine_);
    const double error = std::abs(value - quantity(coarse_)) + fine_.noise * (std::abs(value) + scale);
    if (!std::isfinite(error)) return std::nullopt;
    return Estimate{value, error};
  }

  Curve curve(std::vector<double> solver::GridProfile::*member) const {
    Curve values(fine_.profile.density.size());
    for (std::size_t i = 0; i < (fine_.profile.*member).size(); ++i) {
      values[i] = estimate([&](const GridPoint& point) { return (point.profile.*member)[i]; });
    }
    return values;
  }

 private:
  const GridPoint& fine_;
  const GridPoint& coarse_;
};

double rung_spread(const GridPoint& point) {
  const double mean = point.rungs / point.harmonics[0];
  return std::sqrt(std::max(0.0, point.rung_pairs / point.harmonics[0] + mean - mean * mean));
}

/// `floor` scales the rounding of a moment, as in GridPair::estimate.
void add_moments(const GridPair& grids, double floor, SolvedPoint& point) {
  const auto ratio = [&](std::size_t upper, std::size_t lower, double scale) {
    return grids.estimate([=](const GridPoint& p) { return p.harmonics[upper] / p.harmonics[lower]; }, scale);
  };
  for (std::size_t m = 1; m <= point.cos_m_phi.size(); ++m) point.cos_m_phi[m - 1] = ratio(m, 0, floor);
  const auto ratio_if_resolved = [&](std::size_t upper, std::size_t lower) -> MaybeEstimate {
    const MaybeEstimate& divisor = point.cos_m_phi[lower - 1];
    if (!divisor || divisor->error > 0.1 * divisor->value) return std::nullopt;
    return ratio(upper, lower, floor / divisor->value);
  };
  point.moment_ratios = {ratio_if_resolved(2, 1), ratio_if_resolved(3, 1), ratio_if_resolved(3, 2)};
}

SolvedPoint unsolved(double Y, const std::string& reason) {
  SolvedPoint point;
  point.Y = Y;
  point.unreliable = true;
  point.warnings.push_back(reason);
  return point;
}

SolvedPoint compare_grids(double Y, const GridPoint& fine, const GridPoint& coarse, double moment_floor) {
  const GridPair grids(fine, coarse);
  SolvedPoint point;
  point.Y = Y;
  point.total = grids.estimate([](const GridPoint& p) { return p.harmonics[0]; });
  if (!point.total || point.total->error >= 0.3 * point.total->value) {
    return unsolved(Y, "the solver gives no values: its two grids disagree here; use the sampler");
  }
  point.slope = grids.estimate([](const GridPoint& p) { return p.derivative / p.harmonics[0]; }, 1 / Y);
  point.multiplicity = grids.estimate([](const GridPoint& p) { return p.rungs / p.harmonics[0]; });
  point.multiplicity_sd = grids.estimate(rung_spread, 10);
  if (fine.harmonics.size() > 1) add_moments(grids, moment_floor, point);
  if (!fine.profile.density.empty()) {
    point.profile = {grids.curve(&solver::GridProfile::abs_log_q), grids.curve(&solver::GridProfile::density),
                     grids.curve(&solver::GridProfile::hard_fraction)};
  }
  const double relative_error = point.total->error / point.total->value;
  point.unreliable = relative_error > trusted_error;
  if (point.unreliable) {
    point.warnings.push_back(
        fmt::format("the solver's grid error is {:.2g}% here, too large to be reliable; use the sampler",
                    100 * relative_error));
  }
  return point;
}

std::vector<SolvedPoint> solve_by_evolution(const Model& model, std::span<const double> rapidities,
                                            const SolverOptions& options) {
  const std::vector<GridPoint> fine = solver::evolve(model, rapidities, options, Grid::fine);
  const std::vector<GridPoint> coarse = solver::evolve(model, rapidities, options, Grid::coarse);
  std::vector<SolvedPoint> points;
  for (std::size_t i = 0; i < rapidities.size(); ++i) {
    points.push_back(compare_grids(rapidities[i], fine[i], coarse[i], 1e-20));
  }
  return points;
}

std::vector<SolvedPoint> solve_by_inversion(const Model& model, std::span<const double> rapidities,
                                            const SolverOptions& options) {
  const double intercept = solver::leading_singularity(model, Grid::coarse);
  std::vector<SolvedPoint> points;
  for (const double Y : rapidities) {
    try {
      const GridPoint fine = solver::invert_transform(model, Y, intercept, options, Grid::fine);
      const GridPoint coarse = solver::invert_transform(model, Y, intercept, options, Grid::coarse);
      points.push_back(compare_grids(Y, fine, coarse, 1));
    } catch (const solver::OutOfReach& reason) {
      points.push_back(unsolved(Y, reason.what()));
    }
  }
  return points;
}

}  // namespace

std::vector<SolvedPoint> solve_points(const Model& model, std::span<const double> rapidities,
                                      const SolverOptions& options) {
  if (rapidities.empty()) return {};
  const bool delayed = model.dy_min > 0 || model.constraint != Constraint::none;
  return delayed ? solve_by_inversion(model, rapidities, options)
                 : solve_by_evolution(model, rapidities, options);
}

SolvedPoint solve_point(const Model& model, double Y, const SolverOptions& options) {
  return solve_points(model, std::span(&Y, 1), options).front();
}

Estimate solve_intercept(const Model& model) {
  const double value = solver::leading_singularity(model, Grid::fine);
  const double change = std::abs(value - solver::leading_singularity(model, Grid::coarse));
  return {value, change + 1e-8 * alpha_bar(model, 0)};
}

}  // namespace bfkl
