// Rebuilds chosen trials in doubles, a tile at a time, so that they close exactly on both ends and on Y.
#if defined(BFKL_SAMPLING_REPLAY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_REPLAY_INL
#undef BFKL_SAMPLING_REPLAY_INL
#else
#define BFKL_SAMPLING_REPLAY_INL
#endif

#include "core/fetch-inl.hpp"
#include "core/float_math-inl.hpp"
#include "sampler/guide/rung_map.hpp"
#include "sampler/trials/completion.hpp"
#include "sampler/trials/ladder_tile-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

class Replay {
 public:
  /// Moves each listed rung's four numbers from the batch's rows to its place in its tile.
  HWY_NOINLINE void collect(const TrialBatch& batch, const LadderList& list,
                            std::span<const std::uint32_t> order) {
    const LadderRecords& records = batch.records;
    std::array<std::uint32_t, max_batch> starts{};  // the ladders that are not listed share a dump at 0
    std::size_t size = records.rows.size() * row_size;
    tile_starts_.clear();
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (i % lanes == 0) {
        tile_starts_.push_back(size);
        size += list.rungs(order[i]) * row_size;
      }
      starts[list.trial[order[i]] - batch.first_trial] =
          static_cast<std::uint32_t>(tile_starts_.back() + quad_offset(i % lanes));
    }
    quads_.resize(std::max(quads_.size(), size + row_size));

    alignas(64) std::array<float, 4 * max_batch> row_quads;
    const float* const turns = (batch.turn.empty() ? batch.fine_jump : batch.turn).data();
    for (std::size_t row = 0; row < list.rungs(order[0]); ++row) {
      const auto [first, count] = records.rows[row];
      for (std::size_t i = 0; i < count; i += lanes) {
        store_quads(&row_quads[4 * i], {load(batch.b_after[first + i]), load(batch.fine_jump[first + i]),
                                        load(records.interval[first + i]), load(turns[first + i])});
      }
      float* const target = &quads_[row * row_size];
      const std::int32_t* const ladders = &records.ladder[first];
      const auto move = [&](std::size_t i, std::size_t lane) HWY_ATTR {
        std::memcpy(target + starts[static_cast<std::size_t>(ladders[i + lane])],
                    &row_quads[4 * i + quad_offset(lane)], 4 * sizeof(float));
      };
      std::size_t i = 0;
      for (; i + lanes <= count; i += lanes) {
#pragma GCC unroll 16
        for (std::size_t lane = 0; lane < lanes; ++lane) move(i, lane);
      }
      for (std::size_t lane = 0; i + lane < count; ++lane) move(i, lane);
    }
  }

  /// Fills the tile that was seated from `order[first]` on.
  HWY_INLINE void fill(const ReplayPoint& point, const TrialBatch& batch, const LadderList& list,
                       std::size_t first, LadderTile& tile) {
    for (std::size_t lane = 0; lane < tile.members.size(); ++lane) {
      const std::size_t index = list.trial[tile.members[lane]] - batch.first_trial;
      first_b_[lane] = batch.first_b[index];
      last_interval_[lane] = batch.finished.spare_Y[index] * point.rapidity_unit;
      Y_[lane] = point.Y - batch.shortfall[index];
      tile.q[lane] = point.first_momentum(batch.first_b[index]);
    }
    unpack(point, &quads_[tile_starts_[first / lanes]], tile);
    replay_momenta(point, tile);
    close_momenta(point, tile);
    for (std::size_t lane = 0; lane < lanes; lane += double_lanes) close_intervals(point, lane, tile);
  }

 private:
  static constexpr std::size_t row_size = 4 * lanes;

  /// What can be done in floats. Past its end a ladder gets soft rungs of no size.
  HWY_NOINLINE void unpack(const ReplayPoint& point, const float* quads, LadderTile& tile) {
    const std::size_t size = tile.longest * lanes;
    for (AlignedVector<float>* column : {&octaves_, &excess_, &jump_, &soft_limit_, &interval_, &is_far_})
      column->resize(std::max(column->size(), size));
    const Floats log_x_end = splat(point.log_x_end);
    Floats b = load(first_b_[0]);
    Floats rungs_left = load(tile.rungs[0]);
    Flags any_far = hn::FirstN(df, 0);
    for (std::size_t i = 0; i < size; i += lanes, quads += row_size) {
      const Quad rung =
          transposed({load(quads[0]), load(quads[lanes]), load(quads[2 * lanes]), load(quads[3 * lanes])});
      const Flags real = rungs_left > hn::Zero(df);
      const Flags is_far = hn::And(real, b + log_x_end > splat(far_log_x));
      const Exponential q_ratio(rung.first * splat(0.5F));
      const Floats limit =
          hn::IfThenZeroElse(rung.first == hn::Zero(df), hn::Min(hn::Abs(b), splat(20)) * splat(1e-3F));
      store(octaves_[i], q_ratio.octaves());
      store(excess_[i], q_ratio.excess());
      store(jump_[i], hn::IfThenElseZero(real, rung.second));
      store(soft_limit_[i], hn::IfThenElse(real, limit, splat(1)));
      store(interval_[i], rung.third);
      store(is_far_[i], hn::IfThenElseZero(is_far, splat(1)));
      store(tile.turn[i], rung.fourth);
      any_far = hn::Or(any_far, is_far);
      b = rung.first;
      rungs_left = rungs_left - splat(1);
    }
    has_far_rungs_ = !hn::AllFalse(df, any_far);
  }

  /// A rung too soft to show in the float b is added to q; any other sets q from b, so errors do not pile up.
  HWY_NOINLINE void replay_momenta(const ReplayPoint& point, LadderTile& tile) const {
    const Doubles q_end = wide(point.q_end);
    const float *octaves = octaves_.data(), *excess = excess_.data(), *jumps = jump_.data();
    const float *soft_limit = soft_limit_.data(), *interval = interval_.data();
    double *q = tile.q.data(), *step = tile.step.data(), *dy = tile.dy.data();
    const bool has_far_rungs = has_far_rungs_;
    for (std::size_t i = 0, size = tile.longest * lanes; i < size; i += double_lanes) {
      const Doubles here = load(q[i]);
      Doubles jump = load_widened(jumps[i]);
      if (HWY_UNLIKELY(has_far_rungs)) {
        const Doubles exp_phi = hn::Exp(dd, hn::Clamp(jump, wide(-300), wide(300)));
        jump = hn::IfThenElse(load_widened(is_far_[i]) > hn::Zero(dd), (exp_phi - wide(1) / exp_phi) / here,
                              jump);
      }
      const auto is_soft = hn::Abs(jump) < load_widened(soft_limit[i]);
      const Doubles growth =
          jump * hn::MulAdd(hn::MulAdd(jump, wide(1 / 48.0), wide(0.125)), jump, wide(0.5));
      const Doubles power = q_end * power_of_two(load_widened(octaves[i]));
      const Doubles from_b = hn::MulAdd(load_widened(excess[i]), power, power);
      store(q[i + lanes], hn::IfThenElse(is_soft, hn::MulAdd(here, growth, here), from_b));
      store(step[i], hn::IfThenElse(is_soft, here * growth, from_b - here));
      store(dy[i], load_widened(interval[i]));
    }
  }

  /// A float may have put the last momentum just outside its end's range.
  HWY_INLINE static void close_momenta(const ReplayPoint& point, LadderTile& tile) {
    for (std::size_t lane = 0; lane < tile.members.size(); ++lane) {
      const std::size_t last = static_cast<std::size_t>(tile.rungs[lane]) * lanes + lane;
      const double within = std::clamp(tile.q[last], point.last_range.lowest, point.last_range.highest);
      if (within != tile.q[last] && last >= lanes) tile.step[last - lanes] = within - tile.q[last - lanes];
      tile.q[last] = within;
      tile.step[last] = 0;
    }
  }

  /// Takes dy_min and the constraint's share out of the intervals, and scales the rest to close on Y.
  HWY_NOINLINE void close_intervals(const ReplayPoint& point, std::size_t lane, LadderTile& tile) const {
    const Doubles dy_min = wide(point.rule.dy_min);
    const Doubles last = load(last_interval_[lane]);
    const std::size_t end = (tile.longest + 1) * lanes;
    double* const dy = tile.dy.data();
    Doubles rungs_left = load_widened(tile.rungs[lane]);
    Doubles free = load(Y_[lane]) - (rungs_left + wide(1)) * dy_min;
    if (point.rule.collinear) free = free - tile.share_out_used(-0.5, lane);
    Doubles drawn = hn::Zero(dd);
    for (std::size_t i = lane; i < end; i += lanes) {
      const Doubles interval =
          hn::IfThenElse(rungs_left > hn::Zero(dd), hn::Max(load(dy[i]) - dy_min, hn::Zero(dd)),
                         hn::IfThenElseZero(rungs_left == hn::Zero(dd), last));
      store(dy[i], interval);
      drawn = drawn + interval;
      rungs_left = rungs_left - wide(1);
    }
    const Doubles scale = hn::IfThenElseZero(drawn > hn::Zero(dd), hn::Max(free, hn::Zero(dd)) / drawn);
    for (std::size_t i = lane; i < end; i += lanes) store(dy[i], hn::MulAdd(load(dy[i]), scale, dy_min));
  }

  // One entry a lane.
  alignas(64) std::array<double, lanes> last_interval_{};
  alignas(64) std::array<double, lanes> Y_{};
  alignas(64) std::array<float, lanes> first_b_{};

  AlignedVector<float> quads_;  // b_after, fine_jump, interval and turn, tile by tile
  std::vector<std::size_t> tile_starts_;
  // In a tile's order. The next q is q_end 2^octaves (1 + excess), unless |jump| is below the soft limit.
  AlignedVector<float> octaves_, excess_, jump_, soft_limit_, interval_, is_far_;
  bool has_far_rungs_ = false;
};

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
