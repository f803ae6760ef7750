// Curves of ln sigma with a known intercept, and Gaussian noise for them.
#pragma once

#include <cmath>
#include <functional>
#include <numbers>
#include <vector>

#include "core/random.hpp"
#include "scan/intercept/growth_fit.hpp"

namespace bfkl::test {

using LogSigma = std::function<double(double)>;

inline double gaussian(RandomSequence& random) {
  const double radius = std::sqrt(-2 * std::log(random.uniform()));
  return radius * std::cos(2 * std::numbers::pi * random.uniform());
}

/// The exact values, with a stated error.
inline std::vector<GrowthPoint> points_on(const LogSigma& curve, const std::vector<double>& rapidities,
                                          double error) {
  std::vector<GrowthPoint> points;
  points.reserve(rapidities.size());
  for (const double Y : rapidities) points.push_back({Y, curve(Y), error});
  return points;
}

/// Diffusion between the heights a and b above a wall, in the time t. The wall binds a state if gamma > 0.
/// This is the heat kernel with the boundary condition psi' = -gamma psi, less the growth of that state.
inline double log_diffusion(double a, double b, double gamma, double t) {
  const double direct = std::exp(-(a - b) * (a - b) / (4 * t));
  const double reflected = std::exp(-(a + b) * (a + b) / (4 * t));
  const double held =
      gamma * std::exp(gamma * (gamma * t - a - b)) * std::erfc((a + b - 2 * gamma * t) / std::sqrt(4 * t));
  return std::log((direct + reflected) / std::sqrt(4 * std::numbers::pi * t) + held) -
         (gamma > 0 ? gamma * gamma * t : 0);
}

}  // namespace bfkl::test
