#include "processes/collider/collision.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/assert.hpp"
#include "core/portable_math.hpp"
#include "physics/coupling.hpp"

namespace bfkl {
namespace {

/// From F(x_a) F(x_b), by rejection under a bound that a scan of that smooth product gives with room to
/// spare.
double draw_first_rapidity(const Collider& collider, std::array<double, 2> log_x, double Y, double log_mu_f,
                           RandomSequence& random) {
  const std::array<double, 2> window = rapidity_window(collider, log_x, Y);
  const auto y_a_at = [&](double share) { return window[0] + share * window[1]; };
  const auto density = [&](double share) {
    const double y_a = y_a_at(share);
    return collider.tables->F(log_x[0] - y_a, log_mu_f) * collider.tables->F(log_x[1] + y_a, log_mu_f);
  };
  double largest = 0;
  for (int nodes = 32; largest == 0 && nodes < 10'000; nodes *= 8) {
    for (int node = 0; node <= nodes; ++node)
      largest = std::max(largest, density(static_cast<double>(node) / nodes));
  }
  BFKL_ASSERT(largest > 0);
  for (;;) {
    const double share = random.uniform();
    if (1.2 * largest * random.uniform() < density(share)) return y_a_at(share);
  }
}

int draw_flavour(const std::array<double, parton_ids.size()>& terms, double uniform) {
  double level = uniform * std::accumulate(terms.begin(), terms.end(), 0.0);
  for (std::size_t i = 0; i < terms.size(); ++i) {
    level -= terms[i];
    if (level < 0) return parton_ids[i];
  }
  return 2;  // so near x = 1 that the terms' own mesh sees nothing, where the up quark is the last to go
}

}  // namespace

Collision draw_collision(const Model& model, const Collider& collider, const Ladder& ladder,
                         RandomSequence& random) {
  const double first = length_of(ladder.propagators.front().qx, ladder.propagators.front().qy);
  const double last = length_of(ladder.propagators.back().qx, ladder.propagators.back().qy);
  const double mean_q = std::sqrt(first * last);

  Collision collision;
  collision.mu_r = collider.scales.xi_r * mean_q;
  collision.mu_f = collider.scales.xi_f * mean_q;
  const Model local = model_at_scale(model, collider, collider.scales.xi_r, mean_q);
  collision.alpha_s = local.alpha_s ? *local.alpha_s
                                    : std::sqrt(running_alpha(model.running, first * first) *
                                                running_alpha(model.running, last * last));

  const double log_mu_f = portable::log(collision.mu_f);
  const std::array<double, 2> log_x = log_momentum_fractions(collider, ladder);
  collision.y_a = draw_first_rapidity(collider, log_x, separation_of(ladder), log_mu_f, random);
  for (std::size_t side = 0; side < 2; ++side) {
    const double boosted = log_x[side] + (side == 0 ? -collision.y_a : collision.y_a);
    collision.x[side] = portable::exp(boosted);
    collision.F[side] = collider.tables->F(boosted, log_mu_f);
    collision.flavours[side] =
        draw_flavour(collider.tables->flavour_terms(boosted, log_mu_f), random.uniform());
  }
  if (collider.beams == Beams::ppbar && collision.flavours[0] != 21) collision.flavours[0] *= -1;

  collision.relative_weights = {1};
  if (!collider.variations) return collision;
  // Each xi_r takes a pass over the rungs, and xi_f only the densities.
  const auto weight_at = [&](double xi_r) {
    return collider_weight(model, collider, {xi_r, collider.scales.xi_f}, ladder, collision.y_a);
  };
  const SignedLog central = collider.alpha_from_pdf ? weight_at(collider.scales.xi_r) : SignedLog{};
  const std::vector<ScaleFactors> choices = scale_choices(collider);
  double by_xi_r = 1;
  for (std::size_t i = 1; i < choices.size(); ++i) {
    if (collider.alpha_from_pdf && choices[i].xi_r != choices[i - 1].xi_r) {
      const SignedLog varied = choices[i].xi_r == collider.scales.xi_r ? central : weight_at(choices[i].xi_r);
      by_xi_r = varied.sign * central.sign * portable::exp(varied.log - central.log);
    }
    const double log_Q = portable::log(choices[i].xi_f * mean_q);
    collision.relative_weights.push_back(
        by_xi_r * collider.tables->F(log_x[0] - collision.y_a, log_Q) / collision.F[0] *
        collider.tables->F(log_x[1] + collision.y_a, log_Q) / collision.F[1]);
  }
  return collision;
}

}  // namespace bfkl
