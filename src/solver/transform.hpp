// The kernel and the first end in the Laplace transform in Y, along a vertical line of omega.
//
// Under the constraint a rung has the factor exp(-omega |ln(s'/s)|), and phi falls away from the last end as
// exp(-omega distance). When little rapidity is spare, omega is large and no mesh could follow that. So it is
// divided out, which leaves only detours in the rungs, and the quadrature integrates those.
#pragma once

#include <cstddef>
#include <vector>

#include "solver/discretisation.hpp"

namespace bfkl::solver {

class Transform {
 public:
  /// Starts at a real `omega`, and rises by i `spacing`. The part `kept` of omega is not divided out.
  Transform(const Setup& setup, const Problem& problem, std::size_t harmonic, double omega, double kept,
            double spacing);

  Complex omega() const { return omega_; }
  void advance();

  ComplexMatrix kernel() const;

  /// Without the factor exp(-omega Setup::crossing()).
  ComplexVector first() const;

  /// exp(-(omega + decay) dy_min) / (omega + decay).
  ComplexVector intervals() const { return undelayed_intervals(omega_); }

  /// The same, with `shift` for the first omega.
  ComplexVector undelayed_intervals(Complex shift = 0) const;

 private:
  /// Numbers that each turn by their own phase from one omega to the next.
  struct Waves {
    std::vector<Complex> values;
    std::vector<Complex> turns;
  };

  void add_wave(double amplitude, double used, double delay, Waves& waves) const;

  const Problem& problem_;
  double dy_min_;
  Complex omega_;
  double kept_;
  double spacing_;
  double first_factor_ = 1;
  Waves entries_;
  Waves rungs_;
  Waves start_;
};

}  // namespace bfkl::solver
