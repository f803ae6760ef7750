#include "solver/polylogarithm.hpp"

#include <cmath>
#include <numbers>

namespace bfkl::solver {
namespace {

double inverse_power(std::size_t k, int power) {
  return 1 / static_cast<double>(power == 1 ? k : k * k);
}

/// For |x| <= 1/2.
double tail_by_series(int power, double x, std::size_t m) {
  double sum = 0;
  for (double term = x; std::abs(term) > 1e-16 * std::abs(x); term *= x)
    sum += term * inverse_power(++m, power);
  return sum;
}

}  // namespace

double dilogarithm(double x) {
  if (x < -0.5) return dilogarithm(x * x) / 2 - dilogarithm(-x);
  if (x <= 0.5) return tail_by_series(2, x, 0);
  const double logarithms = x < 1 ? std::log(x) * std::log1p(-x) : 0;
  return std::numbers::pi * std::numbers::pi / 6 - logarithms - tail_by_series(2, 1 - x, 0);
}

double polylogarithm_tail(int power, double x, std::size_t m, double whole) {
  // Each step of the recurrence loses the digits of 1 / x.
  if (std::abs(x) < 0.02) return tail_by_series(power, x, m);
  for (std::size_t k = 1; k <= m; ++k) whole = whole / x - inverse_power(k, power);
  return whole;
}

}  // namespace bfkl::solver
