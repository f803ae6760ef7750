#include "solver/spectrum.hpp"

#include <algorithm>
#include <cmath>

#include "physics/coupling.hpp"
#include "solver/mesh_plans.hpp"
#include "solver/resolvent.hpp"
#include "solver/transform.hpp"

namespace bfkl::solver {
namespace {

/// Whether the sum over rungs converges at a real `omega`.
///
/// A scale-invariant kernel has a continuous spectrum, which a finite mesh approaches only as 1 / t_max^2.
/// Its edge is the eigenvalue of phi = 1, read off far from both mu and the end of the mesh. A bound state
/// may lie above the edge. The fine grid absorbs it at the end of the mesh and the coarse one reflects it, so
/// that the two bracket its eigenvalue however far it reaches.
bool converges(const Setup& setup, const Problem& problem, double omega, Grid grid) {
  const Transform transform(setup, problem, 0, omega, omega, 0);
  ComplexMatrix kernel = transform.kernel();
  if (setup.model.alpha_s && setup.model.dy_min == 0) {
    const auto halfway = std::ranges::lower_bound(problem.t, 35.0);
    const auto middle = static_cast<std::size_t>(halfway - problem.t.begin());
    const ComplexVector row_sums = product(kernel, ComplexVector(1.0, problem.size()));
    const auto eigenvalue = [&](std::size_t i) { return row_sums[i].real() - problem.decay[i]; };
    if (eigenvalue(middle) >= omega) return false;
    for (std::size_t i = middle; grid.level == 0 && i < problem.size(); ++i) {
      kernel(i, i) += eigenvalue(middle) - eigenvalue(i);
    }
  }
  return Resolvent(kernel, transform.intervals(), 0).converges();
}

}  // namespace

double leading_singularity(const Setup& setup, Grid grid) {
  const Problem problem = discretise_kernel(setup, mesh_for_spectrum(setup, grid), grid);
  double low = -problem.decay.min();
  double high = std::max((problem.row_norms(0) - problem.decay).max(), 0.0) + alpha_bar(setup.model, 0);
  while (high - low > 2e-9 * alpha_bar(setup.model, 0)) {
    const double omega = (low + high) / 2;
    (converges(setup, problem, omega, grid) ? high : low) = omega;
  }
  return (low + high) / 2;
}

}  // namespace bfkl::solver
