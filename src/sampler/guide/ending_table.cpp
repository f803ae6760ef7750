#include "sampler/guide/ending_table.hpp"

#include <algorithm>
#include <cmath>

namespace bfkl {
namespace {

/// Neither choice is ever impossible, even a short run sees ladders with one more rung, and the sampler's
/// uniform numbers hit the probability exactly.
float ending_probability(double ending, double going_on) {
  const double share = ending + going_on > 0 ? ending / (ending + going_on) : 0.5;
  return static_cast<float>(std::round(std::clamp(share, 0x1p-18, 1 - 0x1p-5) * 0x1p18) * 0x1p-18);
}

}  // namespace

void tabulate_endings(const CoarseSolution& solution, double distortion, Guide& guide) {
  const Grid& grid = guide.grid;
  for (std::size_t column = 0; column < grid.columns(); ++column) {
    // A column in which another rung only just fits is served by its upper part.
    const double least = guide.model.least_interval;
    const bool straddles = grid.spare_Y[column] < 1.1 * least && least < grid.most_spare_Y[column];
    const double spare_Y = straddles ? grid.most_spare_Y[column] : grid.spare_Y[column];
    const RowValues total = solution.emission().at(spare_Y);
    const RowValues closing = solution.closing(spare_Y);
    for (std::size_t row = 0; row < grid.rows(); ++row) {
      guide.ending.push_back(
          ending_probability(closing[row] * (1 + distortion), std::max(total[row] - closing[row], 0.0)));
    }
  }
}

}  // namespace bfkl
