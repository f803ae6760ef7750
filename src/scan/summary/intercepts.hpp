// The Pomeron intercept from the growth of the cross section with Y.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "measure/process/process.hpp"
#include "scan/input/fit_range.hpp"
#include "scan/summary/summary.hpp"

namespace bfkl {

/// Kernel "nll" has none: its cross section oscillates in Y.
inline bool has_intercept(const Model& model) {
  return model.kernel != KernelKind::nll;
}

/// Of one series. Every fit takes the points within `range`. The paper's fits leave out those that the run
/// added, and without a range `asymptotic` may leave out the first few.
InterceptSummary fit_intercepts(const Growth& growth, std::span<const PointSummary> points,
                                const std::optional<FitRange>& range);

/// For the solver's points of one series: the paper's fit alone, to their main result.
InterceptSummary fit_solver_points(const Growth& growth, std::span<const PointSummary> points,
                                   const std::optional<FitRange>& range);

}  // namespace bfkl
