// A scan's summary from the deterministic solver.
#pragma once

#include "measure/observables/point_spec.hpp"
#include "scan/input/config.hpp"
#include "scan/summary/summary.hpp"

namespace bfkl {

/// The keys of sampling play no part.
PointSummary solved_point(const PointSpec& spec);

/// The input was read for the solver.
Summary solve(const Config& config);

}  // namespace bfkl
