#include "processes/elastic/elastic_solver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "physics/coupling.hpp"
#include "physics/trajectory.hpp"
#include "processes/elastic/solver_krylov.hpp"

namespace bfkl::elastic {
namespace {

enum class Resolution { coarse, fine };

constexpr std::size_t most_vectors = 240;
constexpr std::size_t vectors_between_checks = 8;
constexpr double converged = 1e-10;

/// Of what no finer grid changes: the quadrature of the kernel, or the table of the scheme `paper`.
double least_error(const Model& model) {
  return !model.alpha_s && model.running.scheme == Scheme::paper ? 1e-7 : 1e-10;
}

/// `reach` is the range of ln q above all scales that matters.
GridPlan grid_plan(const Model& model, const Elastic& elastic, double reach, Resolution resolution) {
  const bool is_fine = resolution == Resolution::fine;
  GridPlan plan{.Q = elastic.Q / model.mu,
                .reach = std::min(is_fine ? 1.2 * reach : reach, max_log_x / 2 - (is_fine ? 25 : 40)),
                .order = is_fine ? 13U : 10U,
                .digits = is_fine ? 21.0 : 16.0};
  if (!model.alpha_s) {
    // The coupling has its pole at q^2 = -(a - 1) lambda^2. If that is far below mu, it touches little area.
    const double pole = std::sqrt(model.running.a - 1) * model.running.lambda / model.mu;
    plan.peak_width = std::min(1.0, std::max({pole, plan.Q / largest_solved_Q_over_mu, 0.01}));
  }
  for (const MesonMass& mass : {elastic.a, elastic.b}) {
    if (!mass) continue;
    plan.heaviest = std::max(plan.heaviest, *mass / model.mu);
    plan.lightest = plan.lightest > 0 ? std::min(plan.lightest, *mass / model.mu) : *mass / model.mu;
  }
  return plan;
}

/// Extends the space until `measure()` settles, and returns its last relative change.
template <class Measure>
double settle(KrylovSpace& space, Measure measure) {
  double change = 1;
  for (double before = 0; change > converged && space.dimension() < most_vectors;) {
    const std::size_t dimension = space.dimension();
    space.extend(vectors_between_checks + dimension / 8);
    if (space.dimension() == dimension) return 0;  // it spans the whole grid
    const auto [value, scale] = measure();
    change = std::abs(value - std::exchange(before, value)) / scale;
  }
  return change;
}

std::vector<SolvedAmplitude> amplitudes_on(Resolution resolution, const Model& model, const Elastic& elastic,
                                           std::span<const double> rapidities) {
  // The ends fall as 1 / q^2. The singlet diffuses beyond them, and feels a wall at ln q = L as
  // exp(-4 L^2 / (14 zeta(3) alpha_bar Y)).
  const double longest = std::ranges::max(rapidities);
  const double diffusion = elastic.colour == Colour::singlet ? 17 * alpha_bar(model, 0) * longest : 0;
  const GridKernel kernel(model, elastic,
                          grid_plan(model, elastic, 12 + std::sqrt(5 * diffusion), resolution));
  KrylovSpace space(kernel);
  const double unsettled = settle(space, [&] {
    const Evolved evolved = space.at(longest);
    return std::pair(evolved.amplitude, evolved.size);
  });

  const Evolved born = space.at(0);
  std::vector<SolvedAmplitude> solved;
  for (const double Y : rapidities) {
    const auto [amplitude, derivative, size] = space.at(Y);
    const double error = (unsettled + least_error(model) * (1 + alpha_bar(model, 0) * Y)) * size;
    const double share = error / std::abs(amplitude);
    const double ratio = amplitude / born.amplitude;
    solved.push_back(
        {{amplitude, error},
         {ratio, std::abs(ratio) * (share + least_error(model) * born.size / std::abs(born.amplitude))},
         {derivative / amplitude, share * (alpha_bar(model, 0) + std::abs(derivative / amplitude))}});
  }
  return solved;
}

Estimate trajectory_on(Resolution resolution, const Model& model, Elastic elastic) {
  const bool is_octet = elastic.colour == Colour::octet;
  const bool has_parton = !elastic.a || !elastic.b;
  const double rounding = 10 * least_error(model) * alpha_bar(model, 0);
  if (!is_octet || has_parton) elastic.a = elastic.b = std::nullopt;
  const GridKernel kernel(model, elastic, grid_plan(model, elastic, is_octet ? 12 : 45, resolution));
  if (!is_octet && model.alpha_s) return {kernel.growth_far_out(), rounding};

  KrylovSpace space(kernel);
  if (is_octet && has_parton) {
    // A parton is an eigenstate of the octet, so it excites none of the states that may lie above it.
    space.extend(1);
    return {space.first_rate(), rounding};
  }
  const double unit = alpha_bar(model, 0);
  const double unsettled = settle(space, [&] { return std::pair(space.leading_rate(), unit); });
  return {space.leading_rate(), rounding + unsettled * unit};
}

Estimate refined(const Estimate& coarse, const Estimate& fine) {
  return {fine.value, fine.error + std::abs(fine.value - coarse.value)};
}

}  // namespace

std::vector<SolvedAmplitude> solve_amplitudes(const Model& model, const Elastic& elastic,
                                              std::span<const double> rapidities) {
  const std::vector<SolvedAmplitude> coarse = amplitudes_on(Resolution::coarse, model, elastic, rapidities);
  std::vector<SolvedAmplitude> fine = amplitudes_on(Resolution::fine, model, elastic, rapidities);
  for (std::size_t i = 0; i < fine.size(); ++i) {
    fine[i] = {refined(coarse[i].amplitude, fine[i].amplitude),
               refined(coarse[i].ratio_to_born, fine[i].ratio_to_born),
               refined(coarse[i].slope, fine[i].slope)};
  }
  return fine;
}

Estimate solve_trajectory(const Model& model, const Elastic& elastic) {
  return refined(trajectory_on(Resolution::coarse, model, elastic),
                 trajectory_on(Resolution::fine, model, elastic));
}

}  // namespace bfkl::elastic
