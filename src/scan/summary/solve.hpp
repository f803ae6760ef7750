// A scan's summary from the deterministic solver.
#pragma once

#include <optional>
#include <vector>

#include "measure/observables/point_spec.hpp"
#include "scan/summary/intercepts.hpp"
#include "scan/summary/summary.hpp"

namespace bfkl {

/// Of `spec`, only the model, the collider, Y and the bins count.
PointSummary solved_point(const PointSpec& spec);

/// `common` gives the model, but for alpha_s, and the bins. An empty `alpha_s` entry is the running coupling.
/// A collider is solved one Y at a time, and has no intercept.
Summary solve_scan(const PointSpec& common, const std::vector<std::optional<double>>& alpha_s,
                   const std::vector<double>& Y, const std::optional<FitRange>& range);

}  // namespace bfkl
