// The trajectory and the coupling as cubic pieces in b. They enter the weight itself, so they are good to a
// float's last bit.
#pragma once

#include "core/cubic_table.hpp"
#include "core/simd.hpp"
#include "sampler/guide/reduced_model.hpp"

namespace bfkl {

struct RateTable {
  static constexpr int pieces_per_unit = cubic_pieces_per_unit;
  static constexpr int coefficients = 4;  ///< of a piece, in rising powers of the position in it

  explicit RateTable(const ReducedModel& model);

  double decay_at(double b) const;

  /// The table covers first_piece <= b * pieces_per_unit <= last_piece, and is constant outside.
  int first_piece = 0;
  int last_piece = 0;
  AlignedVector<float> decay;     ///< -2 epsilon / alpha_bar(0)
  AlignedVector<float> coupling;  ///< alpha(q^2) / alpha(0)
};

}  // namespace bfkl
