// The results of a scan. Field names are those of the JSON summary.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "observables/point_summary.hpp"

namespace bfkl {

/// The curve of a fit: ln sigma = constant + value Y + power ln Y + inverse / Y.
struct InterceptFit {
  double value = 0;
  double error = 0;
  std::optional<double> systematic;  ///< `asymptotic` only
  std::optional<double> chi2;  ///< this and all below are empty for an intercept from the solver's spectrum
  std::optional<int> dof;
  std::optional<double> constant;
  std::optional<double> power;
  std::optional<double> inverse;
  std::optional<double> Y_min;  ///< the first and last Y that the fit used
  std::optional<double> Y_max;
};

struct InterceptSummary {
  std::optional<double> alpha_s;  ///< empty for the running coupling
  std::optional<double> bfkl;     ///< 4 ln 2 alpha_bar, for comparison; no fit sees it
  std::optional<InterceptFit> acceptance;
  std::optional<InterceptFit> mean_ladder;
  std::optional<InterceptFit> asymptotic;
  std::vector<std::string> warnings;  ///< among them, why a fit is missing
};

struct Summary {
  std::string method;           ///< "exact", "paper" or "solver"
  std::optional<double> q_max;  ///< method `paper`, whose results depend on it
  bool complete = true;
  std::vector<PointSummary> points;  ///< by alpha_s as typed, then by Y
  std::vector<InterceptSummary> intercepts;
  std::vector<std::string> warnings;  ///< those that belong to no one point or coupling
};

}  // namespace bfkl
