// The limit of the growth rate at large Y, with a systematic that covers the extrapolation.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "physics/relaxation.hpp"
#include "scan/intercept/growth_fit.hpp"

namespace bfkl {

/// The systematic is a first-order estimate, so it must stay a modest share of the intercept.
constexpr double largest_uncertain_share = 0.25;

enum class Start {
  first,  ///< the fit uses every point, as analysis.fit_Y asks
  best,   ///< it leaves out as many of the first points as gives the least uncertainty
};

struct Asymptotic {
  std::optional<InterceptFit> fit;
  std::string why_not;  ///< if there is no fit: the cause, and what to run
};

/// The intercept from `points`, which rise in Y and may be few or none.
Asymptotic asymptotic_intercept(const Relaxation& relaxation, std::span<const GrowthPoint> points,
                                Start start);

}  // namespace bfkl
