// Points at which the guide samples the next momentum, given one row's momentum.
#pragma once

#include <cstddef>
#include <vector>

#include "sampler/guide/envelope.hpp"
#include "sampler/guide/grid.hpp"
#include "sampler/guide/rate_table.hpp"
#include "sampler/guide/reduced_model.hpp"

namespace bfkl {

struct MeshPoint {
  double from_centre = 0;  ///< ln x' - max(ln x, 0)
  double b = 0;
  double kernel = 0;  ///< per unit of ln x', of the envelope, with the least interval's Regge factor
  // A function on the rows is lower_share f[row] + upper_share f[row + 1] here.
  std::size_t row = 0;
  double lower_share = 0;
  double upper_share = 0;
};

/// Rising in b, and graded towards both peaks.
std::vector<MeshPoint> rung_mesh(const ReducedModel& model, const Envelope& envelope, const RateTable& rates,
                                 const Grid& grid, std::size_t row);

}  // namespace bfkl
