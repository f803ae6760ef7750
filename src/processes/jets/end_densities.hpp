// F(x, q) of physics/jet_events.hpp for all of a point's variations at once. Each takes its densities at one
// scale, so tables in x and in q are enough.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "core/search.hpp"
#include "processes/jets/jet_point.hpp"

namespace bfkl {

class EndDensities {
 public:
  explicit EndDensities(const JetPoint& point);

  /// Multiplies each variation's weight by its F. `scratch` saves allocations.
  void multiply(double log_x, double q, std::span<double> weights, std::vector<double>& scratch) const;

  /// T_g and T_q of the point's own weight.
  std::array<double, 2> own_form_factors(double q) const;

  /// For proposals: roughly F at the resolution, and never zero.
  double rough(double log_x) const {
    return rough_[std::min(static_cast<std::size_t>(std::max(-log_x, 0.0) * rough_per_unit),
                           rough_.size() - 1)];
  }

 private:
  static constexpr double rough_per_unit = 256;

  /// For each of some scales, a number for the gluon and one for the quarks, as smooth functions of a
  /// variable from 0 to `last`.
  class PairTable {
   public:
    using Pair = std::function<std::array<double, 2>(double scale, double variable)>;

    PairTable() = default;
    PairTable(const std::vector<double>& scales, double last, double rows_per_unit, const Pair& pair);

    std::size_t columns() const { return columns_; }
    /// The first columns, as many as `row` holds.
    void interpolate(double at, std::span<double> row) const;

   private:
    double rows_per_unit_ = 0;
    std::size_t rows_ = 0;
    std::size_t columns_ = 0;
    std::vector<double> values_;
  };

  /// A variation's first columns in the two tables.
  struct Columns {
    std::size_t density = 0;
    std::size_t form_factor = 0;
    double resolution = 0;
  };

  PairTable densities_;     ///< against sqrt(-ln x)
  PairTable form_factors_;  ///< against ln(q / the point's resolution)
  std::vector<Columns> columns_;
  std::vector<float> rough_;
};

}  // namespace bfkl
