// exp(kernel Y) within the span of end_b, kernel end_b, kernel^2 end_b and so on, by Arnoldi's method.
#pragma once

#include <cstddef>
#include <vector>

#include "processes/elastic/solver_kernel.hpp"

namespace bfkl::elastic {

struct Evolved {
  double amplitude = 0;
  double derivative = 0;  ///< by Y
  double size = 0;        ///< the product of the lengths of the two vectors, which sets the rounding error
};

class KrylovSpace {
 public:
  /// The kernel must outlive it.
  explicit KrylovSpace(const GridKernel& kernel);

  std::size_t dimension() const { return columns_.size(); }

  void extend(std::size_t vectors);

  Evolved at(double Y) const;

  /// The mean of the kernel in the state end_b.
  double first_rate() const { return columns_[0][0]; }

  /// The largest eigenvalue.
  double leading_rate() const;

 private:
  const GridKernel& kernel_;
  double length_a_, length_b_;
  std::vector<std::vector<double>> basis_;
  std::vector<std::vector<double>> columns_;  ///< of the kernel in that basis
  std::vector<double> overlaps_;              ///< of the basis with end_a
};

}  // namespace bfkl::elastic
