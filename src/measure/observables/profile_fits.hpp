// The fits of the paper's Figs. 2 and 3. Bins are strongly correlated, so each batch tallies the few sums
// over bins that the fitted parameters depend on, and their scatter gives the errors.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "core/line_weights.hpp"
#include "measure/observables/lack_of_fit.hpp"
#include "measure/observables/tallies.hpp"
#include "measure/results/point_summary.hpp"

namespace bfkl {

class ProfileFitter {
 public:
  /// Fits on 1 <= y <= min(20, Y/2), if that holds three points.
  ProfileFitter(double Y, std::size_t bins);

  /// Adds a batch's weighted sums at each profile point.
  void add(std::span<const double> abs_log_q, std::span<const double> density, double weight,
           Tallies& tallies) const;

  /// Declares and sets `fits`. `abs_log_q` is the profile of the same tallies.
  void summarise(const Curve& abs_log_q, const Tallies& tallies, PointSummary& point) const;

  /// Sets `fits` from the solver's profiles in `point`, whose errors are added up as if they all pulled one
  /// way. Grid errors are not statistical, so there is a verdict but no chi2.
  void fit_solved(PointSummary& point) const;

 private:
  std::optional<double> chi2_of(std::string_view fit, CorrelatedMeans values) const;
  void judge(std::string_view fit, const Tallies& tallies, TallyId tally, PointSummary& point) const;

  std::vector<std::size_t> tested_;  ///< the fitted points at which the lines are tested
  std::size_t first_ = 0;
  std::vector<double> y_;
  std::vector<double> root_y_;
  std::optional<LineWeights> root_line_;
};

}  // namespace bfkl
