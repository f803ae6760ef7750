// The sum over any number of rungs, (1 - M)^-1, where M is a rung and an interval in the Laplace transform.
//
// Gauss elimination from the hardest state down, without exchanges, which Eigen does not offer. Right of the
// leading singularity it needs none. Its pivots then tell whether the sum converges, and its factors also
// solve the problem that lacks the softest states.
#pragma once

#include <cstddef>
#include <vector>

#include "core/simd.hpp"
#include "solver/linear_algebra.hpp"

namespace bfkl::solver {

class Resolvent {
 public:
  /// M is `kernel` with its rows multiplied by `intervals`. The states below `lowest` are left out.
  Resolvent(const ComplexMatrix& kernel, const ComplexVector& intervals, std::size_t lowest);

  /// For a real M.
  bool converges() const;

  /// `lowest` may be above the constructor's. The result is zero below it.
  ComplexVector apply(const ComplexVector& source, std::size_t lowest) const;

 private:
  std::size_t place(std::size_t row, std::size_t column) const { return 2 * row * length_ + column; }

  Complex entry(std::size_t row, std::size_t column) const {
    return {factors_[place(row, column)], factors_[place(row, column) + length_]};
  }

  void set(std::size_t row, std::size_t column, Complex value) {
    factors_[place(row, column)] = value.real();
    factors_[place(row, column) + length_] = value.imag();
  }

  void eliminate(std::size_t row, std::size_t from);

  std::size_t length_;             ///< of a row, with its padding
  AlignedVector<double> factors_;  ///< with the states in falling order
  std::vector<Complex> inverse_pivots_;
};

}  // namespace bfkl::solver
