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
/// Its edge is the eigenvalue of phi = 1, read off far from both mu and the end of the mesh. A bound state
/// may lie above the edge. The fine grid absorbs it at the end of the mesh and the coarse one reflects it, so
/// that the two bracket its eigenvalue however far it reaches.
double top_of_infinite_domain(Matrix generator, const States& states, Grid grid) {
  const auto halfway = std::lower_bound(states.t.begin(), states.t.end(), states.t.back() / 2);
  const auto middle = static_cast<std::size_t>(halfway - states.t.begin());
  const Vector row_sums = product(generator, Vector(1.0, states.size()));
  const double edge = row_sums[middle];
  if (grid == Grid::coarse) {
    for (std::size_t i = middle; i < states.size(); ++i) generator(i, i) += edge - row_sums[i];
  }
  return std::max(edge, top_eigenvalue(generator));
}

}  // namespace

double leading_singularity(const Model& model, Grid grid) {
  const States states = discretise_kernel(model, make_mesh(plan_for_spectrum(model, grid)));
  const bool scale_invariant = model.alpha_s && model.dy_min == 0;
  const auto growth = [&](double omega) {
    const Matrix generator = generator_at(omega, model, states);
    return scale_invariant ? top_of_infinite_domain(generator, states, grid) : top_eigenvalue(generator);
  };
  const double at_zero = growth(0);
  if (model.dy_min == 0 && model.constraint == Constraint::none) return at_zero;

  // growth(omega) = omega. The left side falls with omega, so the root lies between 0 and growth(0).
  const auto excess = [&](double omega) { return growth(omega) - omega; };
  const double margin = 1e-6 * states.decay.min();
  const double above = std::clamp(at_zero, 0.0, largest_omega(model)) + margin;
  const auto close = [&](double low, double high) { return high - low < 1e-4 * margin; };
  std::uintmax_t evaluations = 100;
  const auto [low, high] =
      boost::math::tools::toms748_solve(excess, std::min(at_zero, 0.0) - margin, above, close, evaluations);
  return (low + high) / 2;
}

}  // namespace bfkl::solver
