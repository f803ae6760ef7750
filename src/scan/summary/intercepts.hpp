// The Pomeron intercept from the growth of the cross section with Y.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "measure/observables/point_spec.hpp"
#include "scan/input/fit_range.hpp"
#include "scan/summary/summary.hpp"

namespace bfkl {

/// Kernel "nll" has none: its cross section oscillates in Y.
inline bool has_intercept(const Model& model) {
  return model.kernel != KernelKind::nll;
}

/// None at a collider, where the parton densities decide the fall with Y. Otherwise
/// one entry a coupling, in the order of `points`. `common` gives their method and model, but for alpha_s.
/// Every fit takes the points within `range`. The paper's fits leave out those that the run added, and
/// without a range `asymptotic` may leave out the first few.
std::vector<InterceptSummary> fit_intercepts(const PointSpec& common, std::span<const PointSummary> points,
                                             const std::optional<FitRange>& range);

/// For the solver's points of one model: the paper's fit alone, to their main result.
InterceptSummary fit_solver_points(const Model& model, std::span<const PointSummary> points,
                                   const std::optional<FitRange>& range);

}  // namespace bfkl
