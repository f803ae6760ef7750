// The Pomeron intercept from the growth of the cross section with Y.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "observables/point_spec.hpp"
#include "reduce/summary.hpp"

namespace bfkl {

struct FitRange {
  double Y_min = 0;
  double Y_max = 0;

  bool operator==(const FitRange&) const = default;
};

/// One entry a coupling, in the order of `points`. `common` gives the method and the model, but for alpha_s.
std::vector<InterceptSummary> fit_intercepts(const PointSpec& common, std::span<const PointSummary> points,
                                             const std::optional<FitRange>& range);

}  // namespace bfkl
