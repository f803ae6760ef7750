// The limit of the growth rate at large Y, with a systematic that covers the extrapolation.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>

#include "bfkl/model.hpp"
#include "scan/intercept/growth_fit.hpp"

namespace bfkl {

constexpr std::size_t least_asymptotic_points = 3;

enum class Start {
  first,  ///< the fit uses every point, as analysis.fit_Y asks
  best,   ///< it leaves out as many of the first points as gives the least uncertainty
};

struct Asymptotic {
  std::optional<InterceptFit> fit;
  std::string why_not;  ///< if there is no fit: the cause, and what to run
};

/// The intercept from `points`, which rise in Y and may be few or none.
Asymptotic asymptotic_intercept(const Model& model, std::span<const GrowthPoint> points, Start start);

/// The fit to all of `points`, which rise in Y. Empty if its systematic is too large to be trusted.
std::optional<InterceptFit> extrapolate(const Model& model, std::span<const GrowthPoint> points);

/// Leaves out as many of the first points as gives the least uncertainty.
std::optional<InterceptFit> extrapolate_from_best_start(const Model& model,
                                                        std::span<const GrowthPoint> points);

}  // namespace bfkl
