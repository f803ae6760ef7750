#include "solver/spectrum.hpp"

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>

#include "solver/discretisation.hpp"

namespace bfkl::solver {
namespace {

/// The generator of the evolution for a solution that grows as exp(omega Y). Rapidity that is used up, by
/// dy_min or by the constraint, weakens its kernel.
Matrix generator_at(double omega, const Model& model, const States& states) {
  Matrix generator = states.kernel(0);
  if (model.constraint == Constraint::collinear) {
    const ComplexMatrix kernel = states.constrained_kernel(0, omega);
    for (std::size_t i = 0; i < kernel.entries.size(); ++i) generator.entries[i] = kernel.entries[i].real();
  }
  for (std::size_t i = 0; i < states.size(); ++i) {
    const double survival = std::exp(-(omega + states.decay[i]) * model.dy_min);
    for (std::size_t j = 0; j < states.size(); ++j) generator(i, j) *= survival;
    generator(i, i) -= states.decay[i];
  }
  return generator;
}

/// A scale-invariant kernel has a continuous spectrum, which a finite mesh approaches only as 1 / t_max^2.
/// Its edge is the eigenvalue of phi = 1, read off far from both mu and the end of the mesh.
double continuum_edge(const Matrix& generator, const States& states) {
  const auto middle = std::lower_bound(states.t.begin(), states.t.end(), states.t.back() / 2);
  return product(generator, Vector(1.0, states.size()))[static_cast<std::size_t>(middle - states.t.begin())];
}

}  // namespace

double leading_singularity(const Model& model, Grid grid) {
  const States states = discretise_kernel(model, make_mesh(plan_for_spectrum(model, grid)));
  const bool scale_invariant = model.alpha_s && model.dy_min == 0;
  const auto growth = [&](double omega) {
    const Matrix generator = generator_at(omega, model, states);
    const double top = top_eigenvalue(generator);
    return scale_invariant ? std::max(top, continuum_edge(generator, states)) : top;
  };
  const double at_zero = growth(0);
  if (model.dy_min == 0 && model.constraint == Constraint::none) return at_zero;

  // growth(omega) = omega. The left side falls with omega, so the root lies between 0 and growth(0).
  const double margin = 1e-6 * states.decay.min();
  const auto close = [&](double low, double high) { return high - low < 1e-5 * margin; };
  std::uintmax_t evaluations = 100;
  const auto [low, high] = boost::math::tools::toms748_solve(
      [&](double omega) { return growth(omega) - omega; }, std::min(at_zero, 0.0) - margin,
      std::max(at_zero, 0.0) + margin, close, evaluations);
  return (low + high) / 2;
}

}  // namespace bfkl::solver
