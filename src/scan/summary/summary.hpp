// The results of a scan. Field names are those of the JSON summary.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "measure/observables/point_summary.hpp"
#include "scan/intercept/growth_fit.hpp"

namespace bfkl {

struct InterceptSummary {
  std::optional<double> alpha_s;  ///< empty for the running coupling
  Settings settings;              ///< the other scanned keys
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
