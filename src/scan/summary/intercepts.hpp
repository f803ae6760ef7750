// The Pomeron intercept from the growth of the cross section with Y.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "measure/observables/point_spec.hpp"
#include "scan/input/fit_range.hpp"
#include "scan/summary/summary.hpp"

namespace bfkl {

/// One entry a coupling, in the order of `points`. `common` gives the method and the model, but for alpha_s.
/// Every fit takes all points within `range`. Without a range, `asymptotic` may leave out the first few.
std::vector<InterceptSummary> fit_intercepts(const PointSpec& common, std::span<const PointSummary> points,
                                             const std::optional<FitRange>& range);

/// For the solver's points of one coupling: the paper's fit alone, to `green` or `ratio_to_born`.
InterceptSummary fit_solver_points(std::span<const PointSummary> points,
                                   const std::optional<FitRange>& range);

}  // namespace bfkl
