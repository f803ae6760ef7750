// A scan's summary from the deterministic solver.
#pragma once

#include <vector>

#include "measure/observables/point_spec.hpp"
#include "scan/input/config.hpp"
#include "scan/summary/summary.hpp"

namespace bfkl {

/// The keys of sampling play no part.
PointSummary solved_point(const PointSpec& spec);

struct Solution {
  Summary summary;
  std::vector<PointSpec> specs;  ///< of its points
};

/// The input was read for the solver.
Solution solve(const Config& config);

}  // namespace bfkl
