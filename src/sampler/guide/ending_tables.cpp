#include "sampler/guide/ending_tables.hpp"

#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"

namespace bfkl {
namespace {

/// Neither choice is ever impossible, and the sampler's uniform numbers hit the probability exactly.
float ending_probability(double ending, double going_on) {
  const double share = ending + going_on > 0 ? ending / (ending + going_on) : 0.5;
  return static_cast<float>(std::round(std::clamp(share, 0x1p-18, 1 - 0x1p-9) * 0x1p18) * 0x1p-18);
}

}  // namespace

void tabulate_endings(const CoarseSolution& solution, const History& emitting, double distortion,
                      Guide& guide) {
  const Grid& grid = guide.grid;
  for (std::size_t column = 0; column < grid.columns(); ++column) {
    // A column in which another rung only just fits is served by its upper part.
    const double least = guide.model.least_interval;
    const bool straddles = grid.slack[column] < 1.1 * least && least < grid.most_slack[column];
    const double slack = straddles ? grid.most_slack[column] : grid.slack[column];
    const RowValues total = guide.model.free_ends ? emitting.at(slack) : solution.emission().at(slack);
    for (std::size_t row = 0; row < grid.rows(); ++row) {
      const double closing = solution.closing(row, slack);
      const double stopping = portable::exp(-grid.b[row] - solution.decay(row) * slack);
      const double ending = guide.model.free_ends ? stopping : closing;
      guide.ending.push_back(
          ending_probability(ending * (1 + distortion), std::max(total[row] - closing, 0.0)));
    }
  }
}

void tabulate_starts(const CoarseSolution& solution, Guide& guide) {
  const Grid& grid = guide.grid;
  const double lowest = guide.model.start;
  const double highest = std::min<double>(guide.model.highest_end, std::max(lowest, 0.0) + 64);
  std::vector<double> edges{lowest};
  while (edges.back() < highest) {
    const double b = edges.back();
    edges.push_back(std::min(b + std::min(0.1 + 0.02 * std::abs(b), 0.02 + 0.2 * std::abs(b)), highest));
  }

  for (const double slack : grid.slack) {
    const RowValues psi = solution.psi().at(slack);
    // Beyond the rows, and as a floor within them, x^(-1/2) is the slowest that psi can fall.
    const auto row_of = [&](double b) {
      return static_cast<std::size_t>(grid.row_position(std::min(b, grid.b.back())));
    };
    const double floor = 1e-3 * psi[row_of(std::max(lowest, 0.0) + std::min(highest, 0.01) / 2)];
    StartTable& table = guide.starts.emplace_back(StartTable{edges, {0}});
    for (std::size_t piece = 1; piece < edges.size(); ++piece) {
      const double middle = (edges[piece - 1] + edges[piece]) / 2;
      const double guided = middle < grid.b.back() ? psi[row_of(middle)] : 0;
      const double density = guided + floor * portable::exp(-std::abs(middle - std::max(lowest, 0.0)) / 4);
      table.cumulative.push_back(table.cumulative.back() + density * (edges[piece] - edges[piece - 1]));
    }
    const double total = table.cumulative.back();
    for (double& probability : table.cumulative) probability /= total;
  }
}

}  // namespace bfkl
