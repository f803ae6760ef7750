// All that the observables need from one batch of weighted ladders, laid out for vector loops.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/simd.hpp"

namespace bfkl {

struct LadderRecords {
  /// Row i holds rung i + 1 of every ladder that has one, in any order. `first` is a multiple of max_lanes,
  /// and the arrays reach to first + padded(size), with anything in the padding.
  struct Row {
    std::size_t first = 0;
    std::size_t size = 0;
  };

  std::size_t count = 0;        ///< of ladders; the arrays up to `rows` hold at least padded(count) entries
  AlignedVector<float> weight;  ///< signed
  AlignedVector<std::int32_t> rungs;
  AlignedVector<float> slope;  ///< (n + sum of 2 epsilon s_i) / sum of s_i, where s_i = dy_i - dy_min
  /// The means of cos(m phi), given the sizes of the momenta. So weight times each is a further weight of the
  /// ladder.
  AlignedVector<float> cos_phi, cos_2phi, cos_3phi;
  AlignedVector<float> first_log_x;  ///< ln(q_1^2 / mu^2)

  std::vector<Row> rows;
  bool has_rungs = true;               ///< otherwise only the number of the rows means anything
  AlignedVector<std::int32_t> ladder;  ///< the index into the arrays above
  AlignedVector<float> y;              ///< the rung's rapidity
  AlignedVector<float> interval;       ///< the rapidity from the rung before, or from 0
  AlignedVector<float> log_x_before;   ///< of the propagators on its two sides
  AlignedVector<float> log_x_after;

  const AlignedVector<float>& cosines(std::size_t m) const {
    return m == 1 ? cos_phi : m == 2 ? cos_2phi : cos_3phi;
  }
};

}  // namespace bfkl
