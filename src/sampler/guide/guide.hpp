// The tables that shape the exact sampler's proposals. The weight divides by the proposal's exact density, so
// only `rates` can move a result.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "core/simd.hpp"
#include "sampler/guide/grid.hpp"
#include "sampler/guide/history.hpp"
#include "sampler/guide/last_rungs.hpp"
#include "sampler/guide/rate_table.hpp"
#include "sampler/guide/reduced_ends.hpp"
#include "sampler/guide/reduced_model.hpp"

namespace bfkl {

struct FreeEndTables {
  ReducedEnd a;
  ReducedEnd b;
  LastRungs last_rungs;
  History psi;  ///< for the first propagator
};

struct Guide {
  /// A `distortion` of 1 spoils every table on purpose, for tests.
  Guide(const ReducedModel& reduced, double horizon, double distortion);

  std::size_t cell(std::size_t row, std::size_t column) const { return column * grid.rows() + row; }

  ReducedModel model;
  bool vertex_depends_on_angle;
  RateTable rates;
  Grid grid;
  std::optional<FreeEndTables> free_ends;
  WayToEnd way;

  // One entry a cell.
  AlignedVector<float>
      interval_rate;               ///< of the exponential, cut off at the spare rapidity, less the decay rate
  AlignedVector<float> ending;     ///< that the next rung is the last; a multiple of 2^-18
  AlignedVector<float> end_width;  ///< of the rung map; empty if no cell has an end peak

  AlignedVector<std::int16_t> quantiles;  ///< the quantile_controls control points of each cell's spline
  float quantile_unit = 0;
};

/// Built once a process. It is the same on every processor.
std::shared_ptr<const Guide> shared_guide(const ReducedModel& model, double spare_Y, double distortion);

}  // namespace bfkl
