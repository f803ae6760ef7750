// The model on a mesh: a finite set of states with d phi / dY = (kernel - decay) phi.
#pragma once

#include <cstddef>
#include <vector>

#include "bfkl/model.hpp"
#include "solver/kernel.hpp"
#include "solver/linear_algebra.hpp"
#include "solver/mesh.hpp"

namespace bfkl::solver {

struct States {
  std::vector<double> t;
  Vector decay;                      ///< -2 epsilon
  Vector log_s;                      ///< ln sqrt(q^2 / mu^2 + 1)
  std::vector<SplitKernel> kernels;  ///< by harmonic, with the coupling

  std::size_t size() const { return t.size(); }

  /// `kernels[m]` as one matrix.
  Matrix kernel(std::size_t m) const;

  /// The Laplace transform of `kernels[m]` when a rung uses up the rapidity |ln(s'/s)|.
  ComplexMatrix constrained_kernel(std::size_t m, Complex omega) const;
};

/// `green`, or `ratio_to_born`, is first . phi(Y), where phi(0) = last.
struct Problem {
  States states;
  Vector first;
  Vector last;
};

/// The nodes of the mesh alone, at m = 0.
States discretise_kernel(const Model& model, const Mesh& mesh);

/// A ladder's ends are two more states: q_a, which no rung enters, and the delta function at q_b, which none
/// leaves. So the one-rung term is exact, and there is none without rungs.
Problem discretise(const Model& model, const Mesh& mesh, std::size_t harmonics);

}  // namespace bfkl::solver
