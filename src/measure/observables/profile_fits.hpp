// The fits of the paper's Figs. 2 and 3. Bins are strongly correlated, so each batch tallies the few sums
// over bins that the fitted parameters depend on, and their scatter gives the errors.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "core/line_weights.hpp"
#include "measure/observables/point_summary.hpp"
#include "measure/observables/tallies.hpp"

namespace bfkl {

/// The bins + 1 equally spaced points from 0 to Y.
std::vector<double> profile_points(double Y, std::size_t bins);

class ProfileFitter {
 public:
  /// Fits on 1 <= y <= min(20, Y/2), if that holds three points.
  ProfileFitter(double Y, std::size_t bins);

  /// Adds a batch's weighted sums at each profile point.
  void add(std::span<const double> abs_log_q, std::span<const double> density, double weight,
           Tallies& tallies) const;

  std::optional<ProfileFits> fits(const Tallies& tallies) const;

  /// For the solver's profile, whose errors are added up as if they all pulled one way.
  std::optional<ProfileFits> fits(const Profile& profile) const;

 private:
  std::size_t first_ = 0;
  std::vector<double> y_;
  std::vector<double> root_y_;
  std::optional<LineWeights> root_line_;
};

}  // namespace bfkl
