// How a ladder spends its rapidity. The intervals dy_i, which carry the Regge factors, are each at least
// dy_min, the cut of hep-ph/9610528. Under the collinear constraint each rung uses up u_i = |ln(s' / s)| as
// well, where s^2 = q^2 + mu^2, and sits in the middle of that stretch. Together they fill Y:
//
//   sum of dy_i + sum of u_i = Y
#pragma once

#include <cmath>

#include "bfkl/model.hpp"
#include "core/portable_math.hpp"

namespace bfkl {

struct RapidityRule {
  explicit RapidityRule(const Model& model)
      : dy_min(model.dy_min), collinear(model.constraint == Constraint::collinear) {}

  /// u of a rung between two momenta, in units of mu.
  double used(double q, double next_q) const {
    return collinear ? std::abs(portable::log((next_q * next_q + 1) / (q * q + 1))) / 2 : 0;
  }

  double dy_min;
  bool collinear;
};

/// ln(s / mu), from ln x = ln(q^2 / mu^2).
inline double log_transverse_mass(double log_x) {
  return portable::log1p(portable::exp(log_x)) / 2;
}

}  // namespace bfkl
