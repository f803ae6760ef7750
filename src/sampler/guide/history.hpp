// Functions on the grid's rows, at rising values of the spare rapidity.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace bfkl {

using RowValues = std::vector<double>;

struct History {
  std::vector<double> spare_Y;
  std::vector<RowValues> values;

  /// Linear between the steps and zero below them. `step` is where the search starts and ends.
  double at(std::size_t row, double when, std::size_t& step) const {
    if (when < 0) return 0;
    while (step + 2 < spare_Y.size() && spare_Y[step + 1] < when) ++step;
    while (step > 0 && spare_Y[step] > when) --step;
    const double share = std::min((when - spare_Y[step]) / (spare_Y[step + 1] - spare_Y[step]), 1.0);
    return values[step][row] + share * (values[step + 1][row] - values[step][row]);
  }

  RowValues at(double when) const {
    RowValues all(values.front().size());
    std::size_t step = 0;
    for (std::size_t row = 0; row < all.size(); ++row) all[row] = at(row, when, step);
    return all;
  }
};

}  // namespace bfkl
