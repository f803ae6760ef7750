#include "sampler/trials/azimuths.hpp"

#include "physics/rapidity_rule.hpp"
#include "sampler/guide/angle_proposal.hpp"

namespace bfkl {

void draw_azimuths(const Model& model, const Stream& stream, const RadialLadders& radial, std::size_t index,
                   Ladder& ladder) {
  const std::size_t first = radial.offset[index];
  const std::size_t rungs = radial.rungs(index);
  ladder.weight = radial.weight[index];
  ladder.propagators.resize(rungs + 1);
  ladder.gluons.resize(rungs);

  RandomSequence random(stream, Purpose::azimuths, radial.trial[index]);
  double along_x = model.mu;  // the propagator's direction, times mu
  double along_y = 0;
  double y = 0;
  double used_before = 0;
  for (std::size_t i = 0; i < rungs; ++i) {
    const double q = radial.q[first + i];
    const double next_q = radial.q[first + i + 1];
    const double step = radial.step[first + i];
    const double used = RapidityRule(model).used(q, next_q);
    const double dy = radial.dy[first + i] + (used_before + used) / 2;
    ladder.propagators[i] = {dy, q * along_x, q * along_y};
    y += dy;
    used_before = used;

    const double turn = radial.turn.empty() ? 2 * random.uniform() - 1 : radial.turn[first + i];
    const auto [one_less_cos, sin_angle] = angle_at({q, next_q, step}, turn);
    const double k_along = next_q * one_less_cos - step;
    const double k_across = -next_q * sin_angle;
    ladder.gluons[i] = {y, k_along * along_x - k_across * along_y, k_along * along_y + k_across * along_x};
    const double turned_x = along_x - (one_less_cos * along_x + sin_angle * along_y);
    along_y += sin_angle * along_x - one_less_cos * along_y;
    along_x = turned_x;
  }
  const double q = radial.q[first + rungs];
  ladder.propagators[rungs] = {radial.dy[first + rungs] + used_before / 2, q * along_x, q * along_y};
}

void complete_ladders(const Model& model, const Stream& stream, const RadialLadders& radial,
                      std::uint64_t most, CompleteLadders& ladders) {
  const std::size_t count = most < radial.size() ? most : radial.size();
  ladders.trial.assign(radial.trial.data(), radial.trial.data() + count);
  ladders.weight.assign(radial.weight.data(), radial.weight.data() + count);
  ladders.offset.assign(radial.offset.data(), radial.offset.data() + count + 1);
  for (auto* column : {&ladders.dy, &ladders.qx, &ladders.qy, &ladders.y, &ladders.kx, &ladders.ky})
    column->clear();
  Ladder ladder;
  for (std::size_t index = 0; index < count; ++index) {
    draw_azimuths(model, stream, radial, index, ladder);
    for (const auto [dy, qx, qy] : ladder.propagators) {
      ladders.dy.push_back(dy);
      ladders.qx.push_back(qx);
      ladders.qy.push_back(qy);
    }
    for (const auto [y, kx, ky] : ladder.gluons) {
      ladders.y.push_back(y);
      ladders.kx.push_back(kx);
      ladders.ky.push_back(ky);
    }
  }
}

}  // namespace bfkl
