#include "sampler/trials/remainder_mesh.hpp"

#include <algorithm>
#include <vector>

#include "core/shared_cache.hpp"
#include "physics/nll_remainder.hpp"

namespace bfkl {

RemainderMesh::RemainderMesh(int n_f) {
  const std::shared_ptr<const NllRemainder> remainder = nll_remainder(n_f);
  std::vector<std::vector<double>> exact(rows + 1);
  for (int row = 0; row <= rows; ++row) {
    const double root_L = static_cast<double>(row) / rows_per_unit;
    for (int column = 0; column <= columns; ++column) {
      const double place = std::clamp(static_cast<double>(column) / columns, 0.002, 0.998);
      const double tangent = place * place / ((1 - place) * (1 - place));
      exact[row].push_back(
          remainder->over_r(root_L * root_L, 2 * tangent * tangent / (1 + tangent * tangent)));
    }
  }
  // Straight pieces miss a curve's mean by a twelfth of its second difference. The nodes allow for that.
  const auto node = [&](int row, int column) {
    const double value = exact[row][column];
    const double down =
        row > 0 && row < rows ? exact[row - 1][column] + exact[row + 1][column] - 2 * value : 0;
    const double across =
        column > 0 && column < columns ? exact[row][column - 1] + exact[row][column + 1] - 2 * value : 0;
    return value - (down + across) / 12;
  };
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      const double first = node(row, column);
      const double across = node(row, column + 1) - first;
      const double down = node(row + 1, column) - first;
      for (const double term : {first, across, down, node(row + 1, column + 1) - first - across - down})
        cells.push_back(static_cast<float>(term));
    }
  }
}

std::shared_ptr<const RemainderMesh> remainder_mesh(int n_f) {
  static SharedCache<int, RemainderMesh> cache(8);
  return cache.get(n_f, [&] { return RemainderMesh(n_f); });
}

}  // namespace bfkl
