// The ladders that scan.intercept_precision adds to a series: the points of a scan that differ only in Y.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "physics/relaxation.hpp"
#include "scan/input/fit_range.hpp"

namespace bfkl {

struct SeriesPoint {
  double Y = 0;
  std::optional<double> log_sigma;  ///< of |acceptance.sigma|; empty if that is zero or missing
  double error = 0;                 ///< of `log_sigma`
  double trials = 0;                ///< spent so far
  bool unreliable = false;          ///< no fit uses it, until more trials mend that
};

struct InterceptGoal {
  double precision = 0;             ///< the wanted (error + systematic) / |value|
  std::optional<FitRange> range{};  ///< analysis.fit_Y: no point outside it is used or added
  double most_trials = 0;           ///< of one point, in all: scan.max_chains times scan.samples
  /// The CPU time of a trial at a given Y. It must come from a formula, so that rounds do not depend on
  /// timing.
  std::function<double(double)> seconds_per_trial;
};

struct TrialRequest {
  double Y = 0;       ///< bit for bit that of a point of the series, or else a new one
  double trials = 0;  ///< more to run; round them up to whole chains
};

/// The series is finished when `requests` is empty.
struct NextRound {
  std::vector<TrialRequest> requests;  ///< by rising Y
  std::string why_not;                 ///< if it finished short of the goal: the cause, and what to change
};

/// What to run after `points`, which rise in Y. `round` counts the rounds that the series has had from this
/// function. The answer depends on the arguments alone, so stored chains replay the same rounds.
NextRound next_round(const Relaxation& relaxation, const InterceptGoal& goal,
                     std::span<const SeriesPoint> points, int round);

}  // namespace bfkl
