#include "scan/intercept/crossover.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/portable_math.hpp"
#include "physics/relaxation.hpp"

namespace bfkl {
namespace {

/// 1 - sqrt(pi) x exp(x^2) erfc(x) for x >= 0, from the series of erf and the continued fraction of erfc.
double continuum(double x) {
  constexpr int terms = 40;
  if (x < 2) {
    double series = 0;
    for (int n = terms; n > 0; --n) series = 2 * x * x / (2 * n - 1) * (1 + series);
    return 1 + series - x * portable::exp(x * x) / std::numbers::inv_sqrtpi;
  }
  double tail = 0;
  for (int n = terms; n > 0; --n) tail = 0.5 * n / (x + tail);
  return tail / (x + tail);
}

}  // namespace

double crossover_curve(double binding, double Y) {
  const double x = std::abs(binding) * std::sqrt(Y);
  const double cut = continuum(x) / std::sqrt(Y);
  if (binding <= 0) return portable::log(cut);
  return portable::log(2 * binding / std::numbers::inv_sqrtpi + cut * portable::exp(-x * x));
}

CrossoverPowers::CrossoverPowers(std::span<const GrowthPoint> points, std::span<const double> held_responses,
                                 std::span<const double> free_responses)
    : found_{power_of_cut}, held_{power_of_cut} {
  double per_power = 0;
  for (std::size_t i = 0; i < points.size(); ++i) per_power += held_responses[i] * portable::log(points[i].Y);
  // binding sqrt(Y) runs from -28 to 8, most densely near 0.
  for (int step = -56; step <= 44; ++step) {
    const double binding =
        std::copysign(portable::expm1(std::abs(step) / 10.0), step) / 10 / std::sqrt(points.back().Y);
    double held_value = 0;
    double free_value = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double curve = crossover_curve(binding, points[i].Y);
      held_value += held_responses[i] * curve;
      free_value += free_responses[i] * curve;
    }
    const double found = (held_value - free_value) / per_power;
    if (found <= found_.back() || found >= 0) continue;
    found_.push_back(found);
    held_.push_back(held_value / per_power);
  }
  found_.push_back(0);
  held_.push_back(0);
}

double CrossoverPowers::to_hold(double found) const {
  if (!(found > found_.front() && found < found_.back())) return found;
  const auto i = static_cast<std::size_t>(std::ranges::upper_bound(found_, found) - found_.begin());
  return held_[i - 1] + (held_[i] - held_[i - 1]) * (found - found_[i - 1]) / (found_[i] - found_[i - 1]);
}

}  // namespace bfkl
