// NllRemainder::over_r on a mesh, for bilinear look-ups in vector code. Its errors move a cross section by
// less than 1e-4.
#pragma once

#include <memory>

#include "core/simd.hpp"

namespace bfkl {

/// Rows are even in sqrt(L). Columns are even in t / (1 + t), where t^2 = tan(phi / 2), which resolves F's
/// peaks at 0 and pi.
struct RemainderMesh {
  static constexpr int rows_per_unit = 48;
  static constexpr int rows = 6 * rows_per_unit;
  static constexpr int columns = 128;

  explicit RemainderMesh(int n_f);

  /// Four numbers a cell: its first corner, the rise across, the rise down, and the rise of the one with the
  /// other.
  AlignedVector<float> cells;
};

/// Built once a process.
std::shared_ptr<const RemainderMesh> remainder_mesh(int n_f);

}  // namespace bfkl
