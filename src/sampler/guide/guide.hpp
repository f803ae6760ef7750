// The tables that shape the exact sampler's proposals. The weight divides by the proposal's exact density, so
// only `rates` can move a result.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "core/simd.hpp"
#include "sampler/guide/grid.hpp"
#include "sampler/guide/rate_table.hpp"
#include "sampler/guide/reduced_model.hpp"

namespace bfkl {

/// The first jet's b: a piece is chosen by its probability, and b is uniform in it.
struct StartTable {
  std::vector<double> edges;
  std::vector<double> cumulative;  ///< at each edge, from 0 to 1
};

struct Guide {
  /// A `distortion` of 1 spoils every table on purpose, for tests.
  Guide(const ReducedModel& reduced, double horizon, double distortion);

  std::size_t cell(std::size_t row, std::size_t column) const { return column * grid.rows() + row; }

  ReducedModel model;
  RateTable rates;
  Grid grid;

  // One entry a cell.
  AlignedVector<float> interval_rate;  ///< of the exponential, cut off at the slack, less the decay rate
  AlignedVector<float> ending;         ///< the probability to end the ladder here; a multiple of 2^-18
  AlignedVector<float> end_width;      ///< of the rung map; empty if no cell has an end peak

  AlignedVector<std::int16_t> quantiles;  ///< the quantile_controls control points of each cell's spline
  float quantile_unit = 0;

  std::vector<StartTable> starts;  ///< one a column, for free ends
};

/// Built once a process. It is the same on every processor.
std::shared_ptr<const Guide> shared_guide(const ReducedModel& model, double slack, double distortion);

}  // namespace bfkl
