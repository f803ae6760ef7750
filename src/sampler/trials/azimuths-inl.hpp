// Gives a tile's ladders their angles, and writes their propagators and gluons into columns.
#if defined(BFKL_SAMPLING_AZIMUTHS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_AZIMUTHS_INL
#undef BFKL_SAMPLING_AZIMUTHS_INL
#else
#define BFKL_SAMPLING_AZIMUTHS_INL
#endif

#include <cstring>

#include "sampler/trials/complete_ladders.hpp"
#include "sampler/trials/ladder_tile-inl.hpp"
#include "sampler/trials/turns-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// Draws the turns of the wrapped Cauchy law.
HWY_NOINLINE void draw_turns(const Stream& stream, const LadderList& list, LadderTile& tile) {
  alignas(64) std::array<std::uint32_t, lanes> offsets{};
  for (std::size_t lane = 0; lane < tile.members.size(); ++lane)
    offsets[lane] = static_cast<std::uint32_t>(list.trial[tile.members[lane]] - list.trial[0]);
  const Stream key = stream;
  const std::uint64_t first_trial = list.trial[0];
  float* turns = tile.turn.data();
  for (std::size_t rung = 0, rungs = tile.longest; rung < rungs; rung += 4, turns += 4 * lanes) {
    const RandomWords words = turn_words(key, first_trial, hn::Load(dw, offsets.data()), rung);
    store(turns[0], to_turns(words.first));
    store(turns[lanes], to_turns(words.second));
    store(turns[2 * lanes], to_turns(words.third));
    store(turns[3 * lanes], to_turns(words.fourth));
  }
}

/// Works through a tile in strips of rows that stay in the first cache.
class TileTurner {
 public:
  HWY_INLINE TileTurner(const LadderTile& tile, double mu) : tile_(tile) { along_x_.fill(mu); }

  HWY_INLINE void write(CompleteLadders& ladders) {
    for (first_ = 0; first_ <= tile_.longest; first_ += strip_rows) {
      rows_ = std::min(strip_rows, (tile_.longest + 2 - first_) / 2 * 2);
      find_tangents(ladders);
      for (std::size_t lane = 0; lane < lanes; lane += double_lanes) follow(lane);
      copy_out(ladders);
    }
  }

 private:
  static constexpr std::size_t strip_rows = 16;
  template <class T>
  struct alignas(64) Strip : std::array<T, strip_rows * lanes> {};
  using Triple = std::array<Strip<double>, 3>;

  /// tan(phi / 2) = rise / run.
  HWY_NOINLINE void find_tangents(const CompleteLadders& ladders) {
    const std::size_t size = rows_ * lanes;
    const float* const turns = &tile_.turn[first_ * lanes];
    const double* const q = &tile_.q[first_ * lanes];
    const double* const steps = &tile_.step[first_ * lanes];
    Strip<float> sines;
    for (std::size_t i = 0; i < size; i += lanes) {
      store(sines[i], quarter_sine(load(turns[i])));
      store(run_[i], quarter_cosine(load(turns[i])));
    }
    for (std::size_t i = 0; i < size; i += double_lanes) {
      if (i % lanes == 0) prefetch(ladders, i / lanes);
      const Doubles sum = load(q[i]) + load(q[i + lanes]);
      const Doubles least = hn::MulAdd(load(steps[i]), load(steps[i]), wide(1));  // of kappa^2
      store(rise_[i], least * load_widened(sines[i]) * inverse_root(least * hn::MulAdd(sum, sum, wide(1))));
    }
  }

  struct Row {
    Doubles dy, qx, qy, y, kx, ky;
  };

  /// Carries the direction and the rapidity along the ladders from `lane` on, two rows at a time.
  HWY_NOINLINE void follow(std::size_t lane) {
    const double* const q = &tile_.q[first_ * lanes];
    const double* const steps = &tile_.step[first_ * lanes];
    const double* const intervals = &tile_.dy[first_ * lanes];
    Doubles along_x = load(along_x_[lane]), along_y = load(along_y_[lane]), y = load(y_[lane]);
    const auto next_row = [&](std::size_t i) HWY_ATTR {
      // However the rise and the run were rounded, the cosine and sine agree.
      const Doubles rise = load(rise_[i]), run = load_widened(run_[i]);
      const Doubles scale = (rise + rise) / hn::MulAdd(rise, rise, run * run);
      const Doubles one_less_cos = scale * rise, sine = scale * run;
      // The direction's change. The gluon is the sum of two terms that are as small as it is.
      const Doubles less_x = hn::MulAdd(one_less_cos, along_x, sine * along_y);
      const Doubles less_y = hn::MulSub(one_less_cos, along_y, sine * along_x);
      y = y + load(intervals[i]);
      const Row row{load(intervals[i]),
                    load(q[i]) * along_x,
                    load(q[i]) * along_y,
                    y,
                    hn::MulSub(load(q[i + lanes]), less_x, load(steps[i]) * along_x),
                    hn::MulSub(load(q[i + lanes]), less_y, load(steps[i]) * along_y)};
      along_x = along_x - less_x;
      along_y = along_y - less_y;
      return row;
    };
    for (std::size_t i = lane, size = rows_ * lanes; i < size; i += 2 * lanes) {
      const Row even = next_row(i);
      const Row odd = next_row(i + lanes);
      store_pairs(&propagators_[0][i + lane], even.dy, odd.dy);
      store_pairs(&propagators_[1][i + lane], even.qx, odd.qx);
      store_pairs(&propagators_[2][i + lane], even.qy, odd.qy);
      store_pairs(&gluons_[0][i + lane], even.y, odd.y);
      store_pairs(&gluons_[1][i + lane], even.kx, odd.kx);
      store_pairs(&gluons_[2][i + lane], even.ky, odd.ky);
    }
    store(along_x_[lane], along_x);
    store(along_y_[lane], along_y);
    store(y_[lane], y);
  }

  /// One ladder's first `count` rows of the strip, where count > 0.
  HWY_INLINE static void copy_rows(const Triple& strips, std::size_t lane, std::size_t count,
                                   const std::array<double*, 3>& targets) {
    const auto place = [&](std::size_t row) { return row / 2 * 2 * lanes + pair_offset(lane) + row % 2; };
    const auto join = [&](std::size_t row) HWY_ATTR {
#pragma GCC unroll 3
      for (std::size_t k = 0; k < 3; ++k) join_pairs(&strips[k][place(row)], 2 * lanes, targets[k] + row);
    };
    const auto copy = [&](std::size_t row, std::size_t size) HWY_ATTR {
#pragma GCC unroll 3
      for (std::size_t k = 0; k < 3; ++k)
        std::memcpy(targets[k] + row, &strips[k][place(row)], size * sizeof(double));
    };
    if (count >= strip_rows) {
#pragma GCC unroll 8
      for (std::size_t row = 0; row < strip_rows; row += joined_size) join(row);
    } else {
      for (std::size_t row = 0; row + 1 < count; row += 2) copy(row, 2);
      copy(count - 1, 1);
    }
  }

  /// The ladders of a tile lie far apart in the columns, so the processor cannot foresee where they go.
  HWY_INLINE void prefetch(const CompleteLadders& ladders, std::size_t lane) const {
    if (lane >= tile_.members.size() || ladders.rungs(tile_.members[lane]) <= first_) return;
    const std::size_t q = ladders.offset[tile_.members[lane]] + first_;
    const std::size_t k = q - tile_.members[lane];
    const std::size_t last = std::min(strip_rows, ladders.rungs(tile_.members[lane]) - first_) - 1;
#pragma GCC unroll 6
    for (const double* target :
         {&ladders.dy[q], &ladders.qx[q], &ladders.qy[q], &ladders.y[k], &ladders.kx[k], &ladders.ky[k]}) {
      __builtin_prefetch(target + last / 2, 1);
      __builtin_prefetch(target + last, 1);
    }
  }

  HWY_NOINLINE void copy_out(CompleteLadders& ladders) const {
    for (std::size_t lane = 0; lane < tile_.members.size(); ++lane) {
      const std::size_t ladder = tile_.members[lane];
      if (ladders.rungs(ladder) < first_) break;
      const std::size_t rungs = ladders.rungs(ladder) - first_;
      const std::size_t q = ladders.offset[ladder] + first_;
      const std::size_t k = q - ladder;
      copy_rows(propagators_, lane, rungs + 1, {&ladders.dy[q], &ladders.qx[q], &ladders.qy[q]});
      if (rungs > 0) copy_rows(gluons_, lane, rungs, {&ladders.y[k], &ladders.kx[k], &ladders.ky[k]});
    }
  }

  Strip<double> rise_;
  Strip<float> run_;
  Triple propagators_, gluons_;                      // in pairs of rows
  alignas(64) std::array<double, lanes> along_x_{};  // the propagator's direction, times mu
  alignas(64) std::array<double, lanes> along_y_{};
  alignas(64) std::array<double, lanes> y_{};
  const LadderTile& tile_;
  std::size_t first_ = 0;  // the strip's first row
  std::size_t rows_ = 0;   // even
};

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
