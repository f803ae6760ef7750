// The variable in which the next momentum is drawn. The kernel peaks at x' = x, and near the ladder's end the
// guide peaks at x' = x_end. In
//
//   phi = asinh((ln x' - centre) / width) + asinh(b' / end_width),    centre = max(ln x, 0),
//
// both peaks are flat, and the inverse has a closed form.
#pragma once

#include <algorithm>

#include "core/portable_math.hpp"

namespace bfkl {

/// In ln x', of the kernel's peak.
inline double peak_width(double log_x) {
  return 2 * portable::exp(-std::max(log_x, 0.0) / 2);
}

/// An end width that switches the second term off.
constexpr float no_end_peak = 1e6F;

/// Above this ln x a float cannot hold the square of the width. Rungs softer than 1e-9 q move no momentum
/// that a float can see, so the width is held there and phi gets a stretch of the right length that maps to
/// 0.
constexpr float far_log_x = 41.5F;
constexpr double far_width = 1.947240062601913e-09;  ///< peak_width(far_log_x)

/// For a uniform u, phi / phi_scale(ln x) is a cubic B-spline in
///   knot = knots_per_unit (logit(u) + centre_stretch (u - 1/2)) + quantile_pieces / 2,
/// which goes on in a straight line into both tails. Rising control points make it rise.
constexpr int quantile_controls = 32;  ///< of 16 bits each: one cache line
constexpr int quantile_pieces = quantile_controls - 3;
constexpr float knots_per_unit = 1.42F;
constexpr float centre_stretch = 4;

/// About the phi of a hard rung. In this unit one table fits the whole of its row.
constexpr float phi_scale_at_mu = 1.75F;
inline double phi_scale(double log_x) {
  return std::max(log_x, 0.0) / 2 + phi_scale_at_mu;
}

}  // namespace bfkl
