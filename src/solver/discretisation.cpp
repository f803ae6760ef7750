#include "solver/discretisation.hpp"

#include <cmath>
#include <numbers>
#include <span>

#include "solver/free_ends.hpp"
#include "solver/gauss_rule.hpp"
#include "solver/kernel_matrix.hpp"

namespace bfkl::solver {
namespace {

Problem make_states(const Setup& setup, const Mesh& mesh, const std::vector<double>& ends,
                    std::size_t harmonics) {
  Problem problem;
  problem.panels = mesh.panels();
  problem.t = mesh.places();
  problem.nodes = problem.t.size();
  problem.t.insert(problem.t.end(), ends.begin(), ends.end());
  problem.log_s = problem.decay = problem.first = problem.last = problem.no_rung = Vector(problem.size());
  problem.factors = {{Vector(1.0, problem.size()), Vector(1.0, problem.size())}};
  problem.kernels.assign(harmonics, Matrix(problem.size()));
  for (std::size_t i = 0; i < problem.size(); ++i) {
    problem.log_s[i] = log_s_at(problem.t[i]);
    problem.decay[i] = setup.kernel->decay(std::sinh(problem.t[i]));
  }
  return problem;
}

/// Gives every other state a rung into the delta function.
void pin_ends(const Setup& setup, Problem& problem) {
  const std::size_t end = problem.size() - 1;
  for (std::size_t i = 0; i < end; ++i) {
    const Harmonics means = setup.kernel->emission(rung_from(problem.t[i], problem.t[end] - problem.t[i]));
    for (std::size_t m = 0; m < problem.kernels.size(); ++m) {
      problem.kernels[m](i, end) = std::cosh(problem.t[i]) * means[m] / std::numbers::pi;
    }
  }
  problem.first[end - 1] = 1;
  problem.last[end] = 1;
}

}  // namespace

void Samples::add(const Sample& sample, double position) {
  list.push_back(sample);
  basis.resize(basis.size() + sample.nodes);
  gauss_rule(sample.nodes).basis(position, std::span(basis).last(sample.nodes));
}

Vector Problem::row_norms(std::size_t harmonic) const {
  Vector norms(size());
  for (std::size_t i = 0; i < size(); ++i) {
    for (std::size_t j = 0; j < nodes; ++j) norms[i] += std::abs(kernels[harmonic](i, j));
  }
  for (const Samples::Sample& sample : rungs.list) norms[sample.row] += std::abs(sample.weights[harmonic]);
  return norms;
}

Problem discretise_kernel(const Setup& setup, const Mesh& mesh, Grid grid) {
  Problem problem = make_states(setup, mesh, {}, 1);
  integrate_kernel(setup, mesh, HUGE_VAL, problem.size(), grid, problem);
  return problem;
}

Problem discretise(const Setup& setup, const Mesh& mesh, double Y, std::size_t harmonics, Grid grid) {
  const bool free = setup.has_free_ends();
  const std::vector<double> ends = free ? std::vector<double>{} : std::vector{setup.a.t, setup.b.t};
  Problem problem = make_states(setup, mesh, ends, harmonics);
  integrate_kernel(setup, mesh, Y, problem.nodes + (free ? 0 : 1), grid, problem);
  if (free) {
    project_free_ends(setup, mesh, problem);
  } else {
    pin_ends(setup, problem);
  }
  return problem;
}

}  // namespace bfkl::solver
