// Gives a tile's ladders their angles, and writes out their propagators and gluons.
#if defined(BFKL_SAMPLING_AZIMUTHS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_AZIMUTHS_INL
#undef BFKL_SAMPLING_AZIMUTHS_INL
#else
#define BFKL_SAMPLING_AZIMUTHS_INL
#endif

#include "core/sequences-inl.hpp"
#include "sampler/trials/ladder_sinks-inl.hpp"
#include "sampler/trials/turns-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// Draws the turns of the wrapped Cauchy law.
HWY_NOINLINE void draw_turns(const Stream& stream, const LadderList& list, LadderTile& tile) {
  alignas(64) std::array<std::uint32_t, lanes> offsets{};
  for (std::size_t lane = 0; lane < tile.members.size(); ++lane)
    offsets[lane] = static_cast<std::uint32_t>(list.trial[tile.members[lane]] - list.trial[0]);
  const RandomWords seed =
      random_words(stream, Purpose::azimuths, list.trial[0], hn::Load(dw, offsets.data()), 0);
  WordSequences sequences{seed.first, seed.second, seed.third};
  Words step = hn::Zero(dw);
  float* const turns = tile.turn.data();
  for (std::size_t i = 0, size = tile.longest * lanes; i < size; i += lanes, step = step + hn::Set(dw, 1))
    store(turns[i], to_turns(sequences.next(step)));
}

/// Works through a tile in strips of rows that stay in the first cache.
class TileTurner {
 public:
  HWY_INLINE TileTurner(const LadderTile& tile, double mu) : tile_(tile) { along_x_.fill(mu); }

  template <class Sink>
  HWY_INLINE void write(const Sink& sink) {
    for (first_ = 0; first_ <= tile_.longest; first_ += strip_rows) {
      rows_ = std::min(strip_rows, (tile_.longest + 2 - first_) / 2 * 2);
      find_tangents(sink);
      for (std::size_t lane = 0; lane < lanes; lane += double_lanes) follow<Sink>(lane);
      copy_out(sink);
    }
  }

 private:
  template <class T>
  struct alignas(64) Strip : std::array<T, strip_rows * lanes> {};

  std::size_t rungs(std::size_t lane) const { return static_cast<std::size_t>(tile_.rungs[lane]); }

  /// tan(phi / 2) = rise / run.
  template <class Sink>
  HWY_NOINLINE void find_tangents(const Sink& sink) {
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
      if (const std::size_t lane = i / lanes; i % lanes == 0 && lane < lanes && rungs(lane) > first_)
        sink.prefetch(lane, first_, std::min(strip_rows, rungs(lane) - first_));
      const Doubles sum = load(q[i]) + load(q[i + lanes]);
      const Doubles least = hn::MulAdd(load(steps[i]), load(steps[i]), wide(1));  // of kappa^2
      store(rise_[i], least * load_widened(sines[i]) * inverse_root(least * hn::MulAdd(sum, sum, wide(1))));
    }
  }

  struct Row {
    Triple propagator, gluon;
  };

  /// Carries the direction and the rapidity along the ladders from `lane` on, two rows at a time.
  template <class Sink>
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
      const Row row{{load(intervals[i]), load(q[i]) * along_x, load(q[i]) * along_y},
                    {y, hn::MulSub(load(q[i + lanes]), less_x, load(steps[i]) * along_x),
                     hn::MulSub(load(q[i + lanes]), less_y, load(steps[i]) * along_y)}};
      along_x = along_x - less_x;
      along_y = along_y - less_y;
      return row;
    };
    for (std::size_t i = lane, size = rows_ * lanes; i < size; i += 2 * lanes) {
      const Row even = next_row(i);
      const Row odd = next_row(i + lanes);
      Sink::arrange(even.propagator, odd.propagator, i - lane, &propagators_[2 * lane]);
      Sink::arrange(even.gluon, odd.gluon, i - lane, &gluons_[2 * lane]);
    }
    store(along_x_[lane], along_x);
    store(along_y_[lane], along_y);
    store(y_[lane], y);
  }

  template <class Sink>
  HWY_NOINLINE void copy_out(const Sink& sink) const {
    for (std::size_t lane = 0; lane < tile_.members.size() && rungs(lane) >= first_; ++lane) {
      const std::size_t left = rungs(lane) - first_;
      sink.copy_propagators(propagators_, lane, first_, std::min(left + 1, strip_rows));
      if (left > 0) sink.copy_gluons(gluons_, lane, first_, std::min(left, strip_rows));
    }
  }

  Strip<double> rise_;
  Strip<float> run_;
  PairStrip propagators_, gluons_;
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
