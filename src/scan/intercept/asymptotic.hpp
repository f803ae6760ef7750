// The limit of the growth rate at large Y, with a systematic that covers the extrapolation.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "bfkl/model.hpp"
#include "scan/intercept/growth_fit.hpp"

namespace bfkl {

constexpr std::size_t least_asymptotic_points = 3;

/// The fit to all of `points`, which rise in Y. Empty if its systematic is too large to be trusted.
std::optional<InterceptFit> extrapolate(const Model& model, std::span<const GrowthPoint> points);

/// Leaves out as many of the first points as gives the least uncertainty.
std::optional<InterceptFit> extrapolate_from_best_start(const Model& model,
                                                        std::span<const GrowthPoint> points);

}  // namespace bfkl
