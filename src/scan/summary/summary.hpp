// The results of a scan. Field names are those of the JSON summary.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "bfkl/model.hpp"
#include "measure/results/point_summary.hpp"
#include "scan/intercept/growth_fit.hpp"

namespace bfkl {

struct JudgedFit : InterceptFit {
  std::optional<bool> describes_data{};  ///< empty without a degree of freedom
};

/// Of one series: the points that differ only in Y.
struct InterceptSummary {
  std::optional<double> alpha_s;  ///< empty for the running coupling
  Settings settings;              ///< the other scanned keys
  double mu = 0;                  ///< GeV
  std::optional<Scheme> scheme;   ///< of a running coupling at leading order
  std::optional<double> bfkl;     ///< 4 ln 2 alpha_bar, for comparison; no fit sees it
  bool extrapolates = true;       ///< whether the method has an `asymptotic` fit
  bool is_pomeron = true;         ///< else it is the colour octet's, and `bfkl` the gluon's trajectory
  std::optional<JudgedFit> acceptance;
  std::optional<JudgedFit> mean_ladder;
  std::optional<JudgedFit> asymptotic;
  std::vector<std::string> warnings;  ///< among them, why a fit is missing
};

constexpr const char* solver_method = "solver";

struct Summary {
  std::string method;           ///< sampler.method, or `solver_method`
  bool has_cut = false;         ///< the results depend on sampler.q_max ...
  std::optional<double> q_max;  ///< ... which is this, if all points share it
  bool complete = true;
  std::vector<PointSummary> points;  ///< series by series, each by Y
  std::vector<InterceptSummary> intercepts;
  std::vector<std::string> warnings;  ///< those that belong to no one point or series

  /// If it is not empty: the points' JSON, line by line. `points` then keep their scalars only.
  std::string points_json{};
};

/// The units that a result has at every one of `points`, or else a remark.
inline std::string_view common_units(const Result& result, const std::vector<PointSummary>& points) {
  if (result.units != main_units) return result.units;
  const auto units = [](const PointSummary& point) { return point.entry(point.main).result->units; };
  const bool shared =
      std::ranges::all_of(points, [&](const auto& point) { return units(point) == units(points[0]); });
  return shared ? units(points[0]) : "those of each point's cross section";
}

}  // namespace bfkl
