// The emitted gluon's kappa^2 = (q - q')^2 + 1, as a function of the azimuth phi from q to q'.
#pragma once

#include <cmath>

#include "solver/kernel.hpp"

namespace bfkl::solver {

/// kappa^2 = scale |1 - rho exp(i phi)|^2.
struct GluonPole {
  double root;  ///< scale (1 - rho^2)
  double scale;
  double rho;

  explicit GluonPole(const Rung& rung)
      : root(std::sqrt(rung.gap * rung.gap + 1) *
             std::sqrt((rung.q + rung.q_next) * (rung.q + rung.q_next) + 1)),
        scale((rung.q * rung.q + rung.q_next * rung.q_next + 1 + root) / 2),
        rho(rung.q * rung.q_next / scale) {}

  /// The means of `numerator` cos(m phi) / kappa^2.
  Harmonics means(double numerator) const {
    const double mean = numerator / root;
    return {mean, mean * rho, mean * rho * rho, mean * rho * rho * rho};
  }
};

}  // namespace bfkl::solver
