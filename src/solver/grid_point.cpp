#include "solver/grid_point.hpp"

#include <algorithm>
#include <cmath>

namespace bfkl::solver {

void GridPoint::add(const GridPoint& other) {
  for (std::size_t m = 0; m < max_harmonics; ++m) {
    harmonics[m] += other.harmonics[m];
    noise[m] += other.noise[m];
  }
  derivative += other.derivative;
  rungs += other.rungs;
  rung_pairs += other.rung_pairs;
}

GridPoint without_rungs(const Problem& problem, const Vector& weights, double Y, double dy_min) {
  GridPoint point;
  if (Y < dy_min) return point;
  Vector factors(problem.size());
  for (const auto& [first, last] : problem.factors) factors += first * last;
  const double largest_factor = std::abs(factors).max();
  const Vector left = factors * weights * std::exp(-Y * problem.decay);
  point.harmonics.fill(left.sum());
  point.derivative = -dot(left, problem.decay);
  point.noise.fill(1e-15 * std::abs(left).sum());
  for (const auto& [overlap, decay, rates] : problem.details) {
    for (std::size_t m = 0; m < max_harmonics; ++m) {
      // Rungs make the detail outlast its Regge factor by exp(gain Y), where gain exp(gain dy_min) = rate.
      const double gain = dy_min > 0 ? std::log1p(rates[m] * dy_min) / dy_min : rates[m];
      const double exponent = gain * std::max(0.0, Y - 2 * dy_min);
      point.noise[m] += largest_factor * overlap *
                        std::exp(std::min(exponent, std::abs(decay) * Y) - decay * Y) *
                        -std::expm1(-exponent);
    }
  }
  return point;
}

}  // namespace bfkl::solver
