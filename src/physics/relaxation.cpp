#include "physics/relaxation.hpp"

#include <algorithm>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "physics/ends.hpp"

namespace bfkl {
namespace {

/// What the collinear terms add to the inverse of the diffusion constant, at first order in alpha_bar:
/// (12 ln 2 + 4) / (14 zeta(3)).
constexpr double collinear_drag = 0.73;

/// The kernel falls as exp(-|ln q^2 - ln q'^2| / 2), and so does the weight of a free end above its start. No
/// distance in ln q^2 is resolved better than the mean of that law.
constexpr double rung_reach = 2;

}  // namespace

double Relaxation::left_out(double Y, bool inverse) const {
  if (is_pure) return 0;
  const double other_states = portable::exp(1 + head_start - Y / step_time);
  const double ratio = diffusion_time / Y;
  if (!may_be_cut) return other_states + portable::exp(1 - Y / diffusion_time);
  return other_states + (inverse ? ratio * ratio / 2 : ratio);
}

double Relaxation::settled_Y() const {
  if (is_pure) return step_time / 5;  // a shorter ladder has too few rungs to be worth its time
  return std::max(diffusion_time, (1 + head_start) * step_time);
}

Relaxation relaxation_of(const Model& model) {
  const bool collinear = model.constraint != Constraint::none || model.kernel != KernelKind::ll;
  const double coupling = alpha_bar(model, 1);
  Relaxation relaxation;
  relaxation.may_be_cut = model.alpha_s && model.dy_min == 0;
  relaxation.may_be_pole = !relaxation.may_be_cut || collinear;
  // A collinear rung uses up about one unit of rapidity. Delays make sigma ring, for about twice their
  // length.
  relaxation.step_time = 1 / coupling + 2 * (model.dy_min + (collinear ? 1 : 0));
  relaxation.diffusion_time = relaxation.step_time;

  const double inverse_diffusion = 1 / (leading_diffusion * coupling) + (collinear ? collinear_drag : 0);
  // Where mu may reflect the ladder, the path by way of mu counts too: (a + b)^2 <= 2 (a^2 + b^2).
  const double paths = relaxation.may_be_cut && relaxation.may_be_pole ? 2 : 1;
  const Ends ends = ends_of(model);
  for (const double q : {ends.q_a, ends.q_b}) {
    const double x = q * q / (model.mu * model.mu);
    const double height = std::max(portable::log1p(x), rung_reach);
    // An end below the height of one step must first climb to it.
    const double distance =
        rung_reach + std::abs(portable::log1p(x) - rung_reach) + (ends.are_free() ? rung_reach : 0);
    relaxation.diffusion_time += paths * distance * distance * inverse_diffusion / 4;
    // A state bound near mu reaches a hard end with the amplitude mu / q.
    if (relaxation.may_be_pole) relaxation.head_start += height / 2;
    // Between soft free ends, the term without rungs outweighs the rest by mu / q for each.
    if (ends.are_free()) relaxation.head_start += portable::log1p(1 / x) / 2;
  }

  // A ladder has two least intervals, and under the constraint it must climb from end to end.
  const double hardest = std::max(ends.q_a, ends.q_b) / model.mu;
  relaxation.shortest_Y =
      2 * model.dy_min + (model.constraint == Constraint::none ? 0 : portable::log1p(hardest * hardest) / 2);
  relaxation.longest_Y = longest_Y(model);
  if (model.kernel == KernelKind::nll) {
    relaxation.obstacle =
        R"(the kernel "nll" has none, because its cross section oscillates at large Y; use "nll_resummed")";
  }
  return relaxation;
}

double longest_Y(const Model& model) {
  return 100 / model.alpha_s.value_or(running_alpha(model.running, 0));
}

}  // namespace bfkl
