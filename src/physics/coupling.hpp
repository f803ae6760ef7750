// The strong coupling.
#pragma once

#include <numbers>

#include "bfkl/model.hpp"

namespace bfkl {

/// alpha_bar = N_c alpha_s / pi.
constexpr double to_alpha_bar(double alpha_s) {
  return 3 * alpha_s / std::numbers::pi;
}

/// The leading-order intercept, 4 ln 2 alpha_bar.
constexpr double bfkl_intercept(double alpha_s) {
  return 4 * std::numbers::ln2 * to_alpha_bar(alpha_s);
}

/// alpha(q^2), with q^2 in GeV^2.
double running_alpha(const RunningCoupling& running, double q_squared);

/// The model's alpha_bar, fixed or running, at x = q^2 / mu^2.
double alpha_bar(const Model& model, double x);

}  // namespace bfkl
