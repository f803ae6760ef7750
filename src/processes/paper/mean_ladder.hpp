// The paper's second way to sigma: the product of Z along the mean step-1 ladder.
#pragma once

#include <cstddef>
#include <vector>

#include "core/estimate.hpp"
#include "measure/observables/tallies.hpp"
#include "processes/paper/cut_kernel.hpp"
#include "sampler/trials/radial_ladders.hpp"

namespace bfkl {

/// Tallies the mean of n, the mean influence, and then the mean of ln x_i for i = 1, 2,
/// ...
///
/// These means are correlated, and a matrix of all their products would be too large to store. So each ladder
/// also adds its influence, its first-order effect on ln sigma, whose scatter gives the error. The
/// derivatives in it come from a pilot, and touch nothing but that error.
class MeanLadderTally {
 public:
  MeanLadderTally(const CutKernel& kernel, double dy_min, const RadialLadders& pilot);

  void add(const RadialLadders& ladders, Tallies& tallies) const;

 private:
  double per_rung_ = 0;
  std::vector<double> pilot_log_x_;
  std::vector<double> per_log_x_;
};

/// How many ladders the tally holds.
double step_one_ladders(const Tallies& tallies);

MaybeEstimate mean_ladder_sigma(const CutKernel& kernel, double dy_min, const Tallies& tallies);

}  // namespace bfkl
