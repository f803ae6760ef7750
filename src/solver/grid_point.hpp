// What one grid gives at one Y.
#pragma once

#include <vector>

#include "solver/discretisation.hpp"
#include "solver/kernel.hpp"

namespace bfkl::solver {

/// Smaller sums have lost digits to underflow.
constexpr double least_sum = 1e-260;

struct GridProfile {
  std::vector<double> abs_log_q;  ///< empty for free ends
  std::vector<double> density;
  std::vector<double> hard_fraction;
};

/// Sums over ladders of their weight W, times something.
struct GridPoint {
  Harmonics harmonics{};  ///< cos(m phi)
  Harmonics noise{};      ///< their errors that a change of grid may fail to show
  double derivative = 0;  ///< d ln W / dY
  double rungs = 0;       ///< n
  double rung_pairs = 0;  ///< n (n - 1)
  GridProfile profile;    ///< not yet divided by the sum of W

  /// Adds other ladders, without their profile.
  void add(const GridPoint& other);
};

/// The ladders without rungs, if each state has this weight at Y = 0. The noise bounds the ladders with rungs
/// that `problem.details` leaves out.
GridPoint without_rungs(const Problem& problem, const Vector& weights, double Y, double dy_min);

}  // namespace bfkl::solver
