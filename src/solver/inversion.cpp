#include "solver/inversion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "physics/trajectory.hpp"
#include "solver/discretisation.hpp"

namespace bfkl::solver {
namespace {

double end_log_s(const Model& model, double q) {
  return std::log(std::hypot(q / model.mu, 1.0));
}

/// The rapidity that even the shortest ladder uses up.
double least_rapidity(const Model& model) {
  const double crossing = std::abs(end_log_s(model, model.q_a) - end_log_s(model, model.q_b));
  return 2 * model.dy_min + (model.constraint == Constraint::collinear ? crossing : 0);
}

/// Under the constraint a ladder cannot stray by more than half of the `spare` rapidity, and the mesh must
/// resolve that distance.
void confine(const Model& model, double spare, MeshPlan& plan) {
  constexpr double max_panels = 60;
  const double low = std::min(model.q_a, model.q_b);
  plan.t_min = std::acosh(std::exp(std::max(0.0, end_log_s(model, low) - 0.6 * spare)));
  const double top = std::log(std::cosh(plan.core_end)) + 0.6 * spare;
  if (top < plan.t_max) plan.t_max = std::min(plan.t_max, std::acosh(std::exp(top)));
  // Below mu, ln s is flat in t.
  plan.max_width = std::min(spare / 8 / std::tanh(plan.t_max), plan.max_width);
  if (plan.t_max - plan.t_min > max_panels * plan.max_width) {
    throw OutOfReach(fmt::format(
        "the solver gives no values: the constraint leaves {:.3g} units of rapidity, too few for its grid "
        "between these ends; raise Y, or use the sampler",
        spare));
  }
}

/// A least interval makes G ripple with the period dy_min. This is the number of terms that the Fourier
/// series needs to pass every overtone of which 1e-6 survives the ladder's intervals.
double ripple_terms(const Model& model, double spare, double intercept) {
  if (model.dy_min == 0) return 0;
  const double q = std::max({model.q_a / model.mu, model.q_b / model.mu, 3.0});
  const double rate = std::abs(intercept + regge_decay(model, q * q));
  const double intervals = spare / model.dy_min + 2;
  const double frequency = rate * std::sqrt(std::pow(1e12, 1 / intervals) - 1);
  return frequency * model.dy_min < 2 ? 0 : frequency * spare / std::numbers::pi;
}

/// Euler's summation of an alternating series: the binomial mean of its last `averaged` + 1 partial sums.
std::vector<double> euler_weights(int plain, int averaged) {
  std::vector<double> weights(static_cast<std::size_t>(plain) + 1, 1.0);
  weights[0] = 0.5;
  double binomial = std::ldexp(1.0, -averaged);
  double left = 1;
  for (int i = 0; i < averaged; ++i) {
    left -= binomial;
    weights.push_back(left);
    binomial *= static_cast<double>(averaged - i) / (i + 1);
  }
  return weights;
}

/// The transform of one harmonic at one omega: (1 / interval - kernel) phi = last, where
/// interval = exp(-(omega + decay) dy_min) / (omega + decay).
class Resolvent {
 public:
  Resolvent(const Model& model, const Problem& problem, std::size_t m, Complex omega)
      : problem_(problem),
        interval_(intervals(model, problem.states, omega)),
        system_(matrix(model, m, omega)) {}

  ComplexVector solution() const {
    ComplexVector source = interval_;
    for (std::size_t i = 0; i < source.size(); ++i) source[i] *= problem_.last[i];
    return system_.solve(source);
  }

  /// The derivative of `phi` by a factor on the kernel, as in Propagator::count_rungs.
  ComplexVector count_rungs(const ComplexVector& phi) const { return system_.solve(phi) - phi; }

  Complex project(const ComplexVector& phi) const {
    Complex sum = 0;
    for (std::size_t i = 0; i < phi.size(); ++i) sum += problem_.first[i] * phi[i];
    return sum;
  }

 private:
  static ComplexVector intervals(const Model& model, const States& states, Complex omega) {
    ComplexVector values(states.size());
    for (std::size_t i = 0; i < states.size(); ++i) {
      values[i] = std::exp(-(omega + states.decay[i]) * model.dy_min) / (omega + states.decay[i]);
    }
    return values;
  }

  ComplexMatrix matrix(const Model& model, std::size_t m, Complex omega) const {
    const bool constrained = model.constraint == Constraint::collinear;
    ComplexMatrix result = problem_.states.constrained_kernel(m, constrained ? omega : 0);
    for (std::size_t i = 0; i < result.size; ++i) {
      for (std::size_t j = 0; j < result.size; ++j) result(i, j) *= -interval_[i];
      result(i, i) += 1;
    }
    return result;
  }

  const Problem& problem_;
  ComplexVector interval_;
  LinearSystem system_;
};

void add_term(const Model& model, const Problem& problem, Complex omega, Complex factor, GridPoint& point) {
  for (std::size_t m = 0; m < point.harmonics.size(); ++m) {
    const Resolvent resolvent(model, problem, m, omega);
    const ComplexVector phi = resolvent.solution();
    const Complex term = factor * resolvent.project(phi);
    point.harmonics[m] += term.real();
    if (m > 0) continue;
    const ComplexVector counts = resolvent.count_rungs(phi);
    point.derivative += (omega * term).real();
    point.rungs += (factor * resolvent.project(counts)).real();
    point.rung_pairs += 2 * (factor * resolvent.project(resolvent.count_rungs(counts))).real();
    point.noise += 1e-14 * std::abs(term);
  }
}

}  // namespace

GridPoint invert_transform(const Model& model, double Y, double intercept, const SolverOptions& options,
                           Grid grid) {
  if (model.dijet) throw OutOfReach("the solver takes dijets without dy_min and the constraint only");
  const double spare = Y - least_rapidity(model);
  if (spare <= 0) {
    throw OutOfReach(fmt::format("no ladder fits: the shortest takes Y = {:.6g}", least_rapidity(model)));
  }
  MeshPlan plan = plan_for_points(model, spare, grid);
  plan.order -= 2;
  if (model.constraint == Constraint::collinear) confine(model, spare, plan);
  const Problem problem = discretise(model, make_mesh(plan), options.azimuthal ? max_harmonics : 1);

  // The trapezoid rule on a vertical line, which lets in exp(-2 damping) of the solution at 3 `spare`.
  const bool fine = grid == Grid::fine;
  const double damping = fine ? 10 : 8.5;
  constexpr double most_ripple_terms = 60;
  const double ripples = ripple_terms(model, spare, intercept);
  const int plain = 10 + static_cast<int>(std::min(ripples, most_ripple_terms));
  const std::vector<double> weights = fine ? euler_weights(2 * plain, 14) : euler_weights(plain, 12);
  GridPoint point;
  point.harmonics.resize(problem.states.kernels.size());
  for (std::size_t k = 0; k < weights.size(); ++k) {
    const Complex omega = intercept + Complex(damping, std::numbers::pi * static_cast<double>(k)) / spare;
    add_term(model, problem, omega, weights[k] * std::exp(omega * Y) / spare, point);
  }
  point.noise = 1e-7 + point.noise / std::abs(point.harmonics[0]);
  // Both grids may have missed the same overtones.
  if (ripples > 4 * most_ripple_terms) point.noise += 2e-3;
  return point;
}

}  // namespace bfkl::solver
