// exp((kernel - decay) Y) by uniformisation: a Poisson mean of the powers of 1 + (kernel - decay) / rate.
// That matrix is close to positive, so nothing cancels, and one list of powers serves every Y.
#pragma once

#include <cstddef>
#include <vector>

#include "solver/discretisation.hpp"

namespace bfkl::solver {

/// A vector times each power of the step matrix.
using Powers = std::vector<Vector>;

class Propagator {
 public:
  /// `growth` is an upper bound on the spectrum.
  Propagator(const States& states, std::size_t harmonic, double growth, double Y_max);

  double rate() const { return rate_; }

  Powers from_right(const Vector& column) const;
  Powers from_left(const Vector& row) const;

  /// The derivative of `powers`, which come from the right, by a factor on the kernel: it counts the rungs.
  /// Applied to its own result it gives half of the second derivative.
  Powers count_rungs(const Powers& powers) const;

  /// The weight of each power at `Y`. There are fewer than there are powers.
  std::vector<double> weights(double Y) const;

  Vector at(double Y, const Powers& powers) const;

 private:
  std::size_t terms(double Y) const;

  Matrix step_;
  Vector survival_;  ///< the part of the step that is no rung
  double rate_ = 0;
  double growth_;
  std::size_t powers_ = 0;
};

}  // namespace bfkl::solver
