// How the elastic amplitude approaches exp(Delta Y). docs/elastic.md gives the reasons.
#include <algorithm>
#include <numbers>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "physics/trajectory.hpp"
#include "processes/elastic/elastic_point.hpp"

namespace bfkl::elastic {
namespace {

/// The distance in Delta between a running coupling's first two states, roughly. They reach up to the height
/// in ln q^2 at which the fall of the coupling costs as much growth as diffusion out of that range does.
double level_spacing(const Model& model, double wall_x) {
  const double coupling = alpha_bar(model, wall_x);
  for (double height = 0;; height += 0.25) {
    const double fall = 4 * std::numbers::ln2 * (coupling - alpha_bar(model, wall_x * portable::exp(height)));
    const double wave_number = std::numbers::pi / (height + 4);
    const double loss = leading_diffusion * coupling * wave_number * wave_number;
    if (fall >= loss || height > max_log_x) return loss;
  }
}

/// Below Q, the two sides screen each other as they do below mu. So sqrt(Q^2 + mu^2) takes the place of mu.
Relaxation singlet_relaxation(const Model& model, const Elastic& elastic) {
  const double wall = elastic.Q * elastic.Q + model.mu * model.mu;
  const double wall_x = wall / (model.mu * model.mu);
  const double coupling = alpha_bar(model, wall_x);
  const bool runs = !model.alpha_s;
  // On the solver's curves, the true spacing is at least a third of the estimate.
  Relaxation relaxation{.may_be_cut = !runs,
                        .may_be_pole = runs,
                        .holds_power = runs,
                        .step_time = 1 / coupling,
                        .diffusion_time = runs ? 3.5 / level_spacing(model, wall_x) : 1 / coupling,
                        .head_start = 2,
                        .longest_Y = longest_Y(model)};
  for (const MesonMass& mass : {elastic.a, elastic.b}) {
    const double height = portable::log1p(mass.value_or(0) * mass.value_or(0) / wall);
    const double distance = runs ? height : height + 4;
    relaxation.diffusion_time += distance * distance / (4 * leading_diffusion * coupling);
    if (runs) relaxation.head_start += height / 2;
  }
  // Longer ladders gain nothing once the other states have faded, and their weights grow uneven.
  if (runs) relaxation.longest_Y = std::min(relaxation.longest_Y, 16 * relaxation.settled_Y());
  return relaxation;
}

Relaxation octet_relaxation(double alpha_s, const Elastic& elastic) {
  const double step_time = 1 / to_alpha_bar(alpha_s);
  // A parton is an eigenstate. The mean sign falls by up to e in each step time.
  Relaxation relaxation{.may_be_pole = true,
                        .holds_power = true,
                        .is_pure = true,
                        .step_time = step_time,
                        .longest_Y = 4 * step_time};
  if (elastic.a && elastic.b) {
    relaxation.obstacle =
        "between two mesons the octet has states so close together that its signs cancel before one of them "
        "leads; run `bfklmpi solve`";
  }
  return relaxation;
}

}  // namespace

Growth elastic_growth(const Model& model, const Elastic& elastic) {
  Growth growth{model};
  if (elastic.colour == Colour::singlet) {
    growth.relaxation = singlet_relaxation(model, elastic);
    if (model.alpha_s) growth.bfkl = bfkl_intercept(*model.alpha_s);
    return growth;
  }
  growth.is_pomeron = false;
  growth.relaxation = octet_relaxation(model.alpha_s.value(), elastic);
  if (!elastic.a || !elastic.b)
    growth.bfkl = -regge_decay(model, elastic.Q * elastic.Q / (model.mu * model.mu)) / 2;
  return growth;
}

}  // namespace bfkl::elastic
