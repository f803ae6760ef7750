// exp((kernel - decay) Y) by uniformisation: a Poisson mean of the powers of 1 + (kernel - decay) / rate.
// That matrix is close to positive, so little cancels, and one list of powers serves every Y.
#pragma once

#include <cstddef>

#include "solver/discretisation.hpp"
#include "solver/poisson.hpp"

namespace bfkl::solver {

class Propagator {
 public:
  Propagator(const Problem& problem, std::size_t harmonic, double Y_max);

  double rate() const { return rate_; }

  /// A vector times each power of the step matrix.
  Terms from_right(const Vector& column) const;
  Terms from_left(const Vector& row) const;

  /// The derivative of `powers`, which come from the right, by a factor on the kernel: it counts the rungs.
  /// Applied to its own result it gives half of the second derivative.
  Terms count_rungs(const Terms& powers) const;

  Vector at(double Y, const Terms& powers) const;

 private:
  std::size_t terms(double Y) const { return poisson_terms((rate_ + growth_) * Y); }

  Matrix step_;
  Vector survival_;  ///< the part of the step that is no rung
  double rate_ = 0;
  double growth_ = 0;  ///< an upper bound on the spectrum
  std::size_t powers_ = 0;
};

}  // namespace bfkl::solver
