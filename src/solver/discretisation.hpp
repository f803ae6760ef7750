// The model on a mesh: a finite set of states, with d phi / dY = (kernel - decay) phi unless rungs use up
// rapidity. phi = s psi, which neither grows nor falls as a power of q.
#pragma once

#include <cstddef>
#include <vector>

#include "solver/grid.hpp"
#include "solver/linear_algebra.hpp"
#include "solver/mesh.hpp"
#include "solver/setup.hpp"

namespace bfkl::solver {

/// Points of a quadrature that lie between the nodes, where phi is interpolated. The constraint gives each
/// its own delay.
struct Samples {
  struct Sample {
    std::size_t row = 0;
    std::size_t first_node = 0;
    std::size_t nodes = 0;  ///< of its panel, or 1 if it lies on a node
    double log_s = 0;
    double used = 0;  ///< rapidity, by the constraint
    Harmonics weights{};
  };

  std::vector<Sample> list;
  std::vector<double> basis;  ///< the Lagrange polynomials of each sample's nodes, one sample after another

  /// `position` runs from 0 to 1 in the panel.
  void add(const Sample& sample, double position);
};

/// What the polynomials of one panel miss of both free ends. Its ladders with rungs are left out.
struct MissedDetail {
  double overlap = 0;  ///< a bound on its weight at Y = 0
  double decay = 0;
  Harmonics rates_of_rungs{};
};

/// A factor on each state at the first end, and one at the last.
struct EndFactors {
  Vector first;
  Vector last;
};

/// The sum over ladders is first . phi(Y), where phi(0) = last. Fixed ends are the last two states: q_a,
/// which no rung enters, and the delta function at q_b, which none leaves. So their one-rung term is exact,
/// and there is none without rungs.
struct Problem {
  std::vector<Panel> panels;
  std::vector<double> t;
  std::size_t nodes = 0;  ///< the states that come from the mesh
  Vector log_s;
  Vector decay;                 ///< -2 epsilon
  std::vector<Matrix> kernels;  ///< by harmonic; under the constraint, without `rungs`
  Samples rungs;                ///< only under the constraint

  Vector first;
  Samples start;  ///< `first` before its samples were summed; only for free ends under the constraint
  Vector last;
  Vector no_rung;  ///< what first * last would be if the mesh missed nothing of the ends
  std::vector<MissedDetail> details;
  /// The result is the sum over these, which can make up any smooth function of both ends. By default one
  /// term, of ones.
  std::vector<EndFactors> factors;

  std::size_t size() const { return t.size(); }

  Vector missed_without_rungs() const { return no_rung - first * last; }

  /// For each state, the sum of |kernel| over the nodes.
  Vector row_norms(std::size_t harmonic) const;
};

/// The nodes of the mesh alone, at m = 0.
Problem discretise_kernel(const Setup& setup, const Mesh& mesh, Grid grid);

/// Under the constraint the result holds for this `Y` alone.
Problem discretise(const Setup& setup, const Mesh& mesh, double Y, std::size_t harmonics, Grid grid);

}  // namespace bfkl::solver
