#include "sampler/trials/replay.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "core/portable_math.hpp"
#include "physics/rapidity_rule.hpp"
#include "sampler/guide/rung_map.hpp"

namespace bfkl {
namespace {

/// Until it is replayed, each rung's b_after, fine_jump and interval wait in the q, step and dy before it.
void collect_rungs(const TrialBatch& batch, std::uint64_t first_trial, RadialLadders& ladders) {
  constexpr std::size_t unwanted = SIZE_MAX;
  std::array<std::size_t, max_batch> offset_of{};
  offset_of.fill(unwanted);
  for (std::size_t j = 0; j < ladders.size(); ++j)
    offset_of[ladders.trial[j] - first_trial] = ladders.offset[j];

  const LadderRecords& records = batch.records;
  for (std::size_t rung = 0; rung < records.rows.size(); ++rung) {
    const auto [first, size] = records.rows[rung];
    for (std::size_t i = first; i < first + size; ++i) {
      const std::size_t offset = offset_of[static_cast<std::size_t>(records.ladder[i])];
      if (offset == unwanted) continue;
      ladders.q[offset + rung] = batch.b_after[i];
      ladders.step[offset + rung] = batch.fine_jump[i];
      ladders.dy[offset + rung] = records.interval[i];
    }
  }
}

/// A rung too soft to show in the float b is added to q; any other sets q from b, so errors do not pile up.
void replay_momenta(float log_x_end, double q_end, float first_b, double first_q, std::span<double> q,
                    std::span<double> step) {
  double here = first_q;
  float b = first_b;
  for (std::size_t i = 0; i + 1 < q.size(); ++i) {
    const auto next_b = static_cast<float>(q[i]);
    double jump = step[i];
    if (b + log_x_end > far_log_x) jump = (portable::exp(jump) - portable::exp(-jump)) / here;
    const bool is_soft = std::abs(jump) < 1e-3 * std::min(std::abs(b), 20.0F) && next_b != 0;
    const double soft_step = here * jump * (0.5 + jump * (0.125 + jump / 48));
    const double there = is_soft ? here + soft_step : q_end * portable::exp(0.5 * next_b);
    q[i] = here;
    step[i] = is_soft ? soft_step : there - here;
    here = there;
    b = next_b;
  }
  q.back() = here;
  step.back() = 0;
}

/// Of an end, in units of mu. That of a free end is a hair inside, so that rounding cannot turn a momentum
/// out of it.
Range momentum_range(const FreeEnd* end, double fixed_q, double mu) {
  if (end == nullptr) return {fixed_q / mu, fixed_q / mu};
  const double lowest = portable::exp(end->breaks().front() / 2) / mu * (1 + 1e-14);
  return {lowest, std::max(lowest, portable::exp(end->breaks().back() / 2) / mu * (1 - 1e-14))};
}

/// A float may have put the last momentum just outside.
void keep_within(Range range, std::span<double> q, std::span<double> step) {
  const double within = std::clamp(q.back(), range.lowest, range.highest);
  if (within != q.back() && q.size() > 1) step[q.size() - 2] = within - q[q.size() - 2];
  q.back() = within;
}

/// Takes dy_min and the constraint's share out of the intervals, and scales the rest to close on Y.
void replay_intervals(const Model& model, double Y, std::span<const double> q, std::span<double> dy) {
  double free = Y - static_cast<double>(dy.size()) * model.dy_min;
  double drawn = 0;
  double used_before = 0;
  for (std::size_t i = 0; i + 1 < dy.size(); ++i) {
    const double used = RapidityRule(model).used(q[i], q[i + 1]);
    dy[i] = std::max(dy[i] - model.dy_min - (used_before + used) / 2, 0.0);
    drawn += dy[i];
    free -= used;
    used_before = used;
  }
  drawn += dy.back();
  const double scale = drawn > 0 ? std::max(free, 0.0) / drawn : 0;
  for (double& interval : dy) interval = model.dy_min + interval * scale;
}

}  // namespace

void replay(const Model& model, const Ends& ends, double Y, const TrialPoint& point, const TrialBatch& batch,
            RadialLadders& ladders) {
  for (std::vector<double>* column : {&ladders.q, &ladders.step, &ladders.dy})
    column->resize(ladders.offset.back());
  collect_rungs(batch, batch.first_trial, ladders);

  const double q_end = ends.q_b / model.mu;
  const Range first_range = momentum_range(ends.a.get(), ends.q_a, model.mu);
  const Range last_range = momentum_range(ends.b.get(), ends.q_b, model.mu);
  for (std::size_t j = 0; j < ladders.size(); ++j) {
    const std::size_t index = ladders.trial[j] - batch.first_trial;
    const auto part = [&](std::vector<double>& column) {
      return std::span(column).subspan(ladders.offset[j], ladders.rungs(j) + 1);
    };
    const float first_b = batch.first_b[index];
    const double first_q =
        std::clamp(q_end * portable::exp(0.5 * first_b), first_range.lowest, first_range.highest);
    replay_momenta(point.guide->model.log_x_end, q_end, first_b, first_q, part(ladders.q),
                   part(ladders.step));
    keep_within(last_range, part(ladders.q), part(ladders.step));
    part(ladders.dy).back() = batch.finished.slack[index] * point.rapidity_unit;
    replay_intervals(model, Y - batch.shortfall[index], part(ladders.q), part(ladders.dy));
  }
}

}  // namespace bfkl
