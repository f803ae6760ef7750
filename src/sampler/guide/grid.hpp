// The cells of the guide's tables: rows in b, and columns in spare_Y, the rapidity that a ladder is still
// free to share out. Both use a float's bits as a piecewise linear log2, which costs vector code almost
// nothing.
#pragma once

#include <cstddef>
#include <vector>

#include "sampler/guide/reduced_model.hpp"

namespace bfkl {

struct Grid {
  static constexpr int column_bits = 2;  ///< 2^column_bits columns to an octave
  static constexpr float least_spare_Y = 0x1p-10F;

  /// `horizon` is the largest spare rapidity.
  Grid(const ReducedModel& model, double horizon);

  /// Its whole part is the row: rows_per_unit b + rows_per_octave sign(b) log2(1 + |b| / end_width) + offset.
  double row_position(double b) const;

  std::size_t rows() const { return b.size(); }
  std::size_t columns() const { return spare_Y.size(); }

  float end_width;  ///< in b, of the last rung's kernel: 2 mu / q_end
  float rows_per_unit = 4;
  float rows_per_octave = 0;  ///< extra rows that resolve that peak
  float offset = 0;
  std::vector<double> b;             ///< at the middle of each row
  std::vector<double> spare_Y;       ///< at the middle of each column
  std::vector<double> most_spare_Y;  ///< at its upper edge
};

/// The least of a few fixed horizons that holds `spare_Y`. Tables then do not depend on the rest of a scan.
double horizon_for(double spare_Y);

}  // namespace bfkl
