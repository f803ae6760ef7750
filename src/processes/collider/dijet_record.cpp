#include "processes/collider/dijet_record.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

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

double end_momentum(const Propagator& propagator) {
  return length_of(propagator.qx, propagator.qy);
}

double mean_end_momentum(const Ladder& ladder) {
  return std::sqrt(end_momentum(ladder.propagators.front()) * end_momentum(ladder.propagators.back()));
}

/// Of a running coupling, the geometric mean at the two jets.
double vertex_coupling(const Model& model, const Collider& collider, const Ladder& ladder, double mu_r) {
  if (collider.alpha_from_pdf) return collider.tables->alpha_s(portable::log(mu_r));
  if (model.alpha_s) return *model.alpha_s;
  const double first = end_momentum(ladder.propagators.front());
  const double last = end_momentum(ladder.propagators.back());
  return std::sqrt(running_alpha(model.running, first * first) * running_alpha(model.running, last * last));
}

}  // namespace

Collision dijet_collision(const Model& model, const Collider& collider, const Ladder& ladder, double y_a,
                          RandomSequence& random) {
  const double mean_q = mean_end_momentum(ladder);
  const auto [log_x_a, log_x_b] = log_momentum_fractions(collider, ladder);
  Collision collision{.Y = separation_of(ladder),
                      .y_a = y_a,
                      .x = {portable::exp(log_x_a - y_a), portable::exp(log_x_b + y_a)},
                      .mu_r = collider.scales.xi_r * mean_q,
                      .mu_f = collider.scales.xi_f * mean_q};
  collision.alpha_s = vertex_coupling(model, collider, ladder, collision.mu_r);
  draw_partons(collider, {}, random, collision);
  return collision;
}

void draw_dijet_record(const Model& model, const Collider& collider, const Ladder& ladder,
                       RandomSequence& random, EventRecords& records) {
  const double log_mu_f = portable::log(collider.scales.xi_f * mean_end_momentum(ladder));
  const double y_a = draw_first_rapidity(collider, log_momentum_fractions(collider, ladder),
                                         separation_of(ladder), log_mu_f, random);
  const SignedLog central = collider_weight(model, collider, collider.scales, ladder, y_a);
  std::vector<double> weights;
  for (const Variation& variation : scale_variations(collider)) {
    const SignedLog varied = collider_weight(model, collider, variation.scales, ladder, y_a);
    const double sign = varied.sign * central.sign;
    weights.push_back(sign == 0 ? 0 : ladder.weight * sign * portable::exp(varied.log - central.log));
  }
  append_collision(dijet_collision(model, collider, ladder, y_a, random), weights, records);
}

}  // namespace bfkl
