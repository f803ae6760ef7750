// Everything is computed on two successive grids, and the change between them is the error.
#pragma once

#include <cmath>
#include <cstddef>

namespace bfkl::solver {

/// A higher level is better in every respect, so that the change shows any of them.
struct Grid {
  int level = 0;

  /// A parameter that has these values at the levels 0 and 1.
  double linear(double coarse, double fine) const { return coarse + (fine - coarse) * level; }
  double geometric(double coarse, double fine) const { return coarse * std::pow(fine / coarse, level); }
  std::size_t count(double coarse, double fine) const {
    return static_cast<std::size_t>(linear(coarse, fine));
  }
};

}  // namespace bfkl::solver
