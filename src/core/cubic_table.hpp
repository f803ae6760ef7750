// A smooth function of one variable, as cubics through evenly spaced values.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "core/simd.hpp"

namespace bfkl {

/// The spacing of the tables that vector code reads.
constexpr int cubic_pieces_per_unit = 32;

/// The cubic between the middle two of four evenly spaced values, in rising powers of the position in it.
inline std::array<double, 4> cubic_through(const double* values) {
  const double second = (values[0] + values[2]) / 2 - values[1];
  const double third = (values[3] - values[0]) / 6 - (values[2] - values[1]) / 2;
  return {values[1], values[2] - values[1] - second - third, second, third};
}

/// The four coefficients of each cubic between the inner values in turn, for vector code.
inline AlignedVector<float> cubics_in_floats(const std::vector<double>& values) {
  AlignedVector<float> pieces;
  for (std::size_t i = 0; i + 3 < values.size(); ++i) {
    for (const double term : cubic_through(&values[i])) pieces.push_back(static_cast<float>(term));
  }
  return pieces;
}

/// Lagrange's cubic through the four of `count` evenly spaced nodes that are nearest to a position.
struct Stencil {
  Stencil(double position, std::size_t count) {
    position = std::clamp(position, 0.0, static_cast<double>(count - 1));
    first = std::clamp<std::size_t>(static_cast<std::size_t>(position), 1, count - 3) - 1;
    const double t = position - static_cast<double>(first);
    const double lower = t * (t - 1);
    const double upper = (t - 2) * (t - 3);
    weights = {(1 - t) * upper * (1.0 / 6), t * upper / 2, lower * (3 - t) / 2, lower * (t - 2) * (1.0 / 6)};
  }

  /// The nodes' values lie `stride` apart.
  double operator()(const double* values, std::size_t stride = 1) const {
    values += first * stride;
    return (weights[0] * values[0] + weights[1] * values[stride]) +
           (weights[2] * values[2 * stride] + weights[3] * values[3 * stride]);
  }

  std::size_t first;
  std::array<double, 4> weights;
};

class CubicTable {
 public:
  /// Calls `function` one step beyond each end too.
  template <class Function>
  CubicTable(double first, double last, double pieces_per_unit, Function function)
      : first_(first), per_unit_(pieces_per_unit) {
    const auto pieces = static_cast<std::size_t>((last - first) * per_unit_) + 1;
    for (std::size_t knot = 0; knot < pieces + 3; ++knot) {
      values_.push_back(function(first + (static_cast<double>(knot) - 1) / per_unit_));
    }
    floats_ = cubics_in_floats(values_);
  }

  const AlignedVector<float>& in_floats() const { return floats_; }

  /// Constant outside the table.
  double operator()(double at) const {
    const double position =
        std::clamp((at - first_) * per_unit_, 0.0, static_cast<double>(values_.size() - 4));
    const auto piece = static_cast<std::size_t>(position);
    const double t = position - static_cast<double>(piece);
    const std::array<double, 4> c = cubic_through(&values_[piece]);
    return c[0] + t * (c[1] + t * (c[2] + t * c[3]));
  }

 private:
  double first_;
  double per_unit_;
  std::vector<double> values_;
  AlignedVector<float> floats_;
};

}  // namespace bfkl
