// Integrals of functions that are smooth between known breaks.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

namespace bfkl {

/// Gauss's four-point rule, on pieces that end at each of the rising `breaks` and are at most `longest` long.
/// Zero unless `from` is below `to`.
template <class Function>
double integrate(double from, double to, std::span<const double> breaks, double longest, Function function) {
  const double root = 2 * std::sqrt(6.0 / 5);
  const double inner = std::sqrt((3 - root) / 7);
  const double outer = std::sqrt((3 + root) / 7);
  const double inner_weight = (18 + std::sqrt(30.0)) / 36;
  double sum = 0;
  while (from < to) {
    const auto next_break = std::upper_bound(breaks.begin(), breaks.end(), from);
    const double end = std::min({to, from + longest, next_break == breaks.end() ? to : *next_break});
    const double half = (end - from) / 2;
    const auto pair = [&](double node) {
      return function(from + half * (1 - node)) + function(from + half * (1 + node));
    };
    sum += half * (inner_weight * pair(inner) + (1 - inner_weight) * pair(outer));
    from = end;
  }
  return sum;
}

}  // namespace bfkl
