// What the stages of the hot loop share. A stage works on one rung of every growing ladder, in short loops
// over arrays, so that the processor overlaps many vectors.
#if defined(BFKL_SAMPLING_RUNG_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_RUNG_INL
#undef BFKL_SAMPLING_RUNG_INL
#else
#define BFKL_SAMPLING_RUNG_INL
#endif

#include "core/float_math-inl.hpp"
#include "sampler/guide/rung_map.hpp"
#include "sampler/trials/guide_lookup-inl.hpp"
#include "sampler/trials/trial_batch.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

struct Rung {
  const TrialPoint& point;
  const Guide& guide;
  TrialBatch& batch;
  LadderStates& state;
  RungScratch& scratch;
  std::size_t size;    ///< of the growing ladders
  std::size_t record;  ///< where this rung's row of records starts
};

HWY_INLINE void flip_sign(const Rung& rung, std::size_t place) {
  rung.batch.finished.sign[static_cast<std::size_t>(rung.state.index[place])] *= -1;
}

/// mu / q, held constant above far_log_x and where x no longer matters.
HWY_INLINE Floats inverse_q_at(Floats log_x) {
  return Exponential(hn::Clamp(log_x, splat(-40), splat(far_log_x)) * splat(-0.5F)).value();
}

/// A rung's two random words give the interval and the momentum 23 bits each, and the ending the other 18.
class RungUniforms {
 public:
  RungUniforms(const LadderStates& state, std::size_t first_word) : words_(&state.words[first_word]) {}

  HWY_INLINE Floats interval(std::size_t i) const { return to_uniforms(word(0, i)); }
  HWY_INLINE Floats momentum(std::size_t i) const { return to_uniforms(word(1, i)); }

  /// Uniform only down to 2^-18.
  HWY_INLINE Floats ending(std::size_t i) const {
    return to_uniforms(
        hn::Or(hn::ShiftLeft<23>(word(0, i)), hn::ShiftRight<9>(hn::ShiftLeft<23>(word(1, i)))));
  }

 private:
  HWY_INLINE Words word(std::size_t which, std::size_t i) const {
    return hn::BitCast(dw, load(words_[which][i]));
  }

  const PerLadder<std::int32_t>* words_;
};

HWY_INLINE void store_words(const RandomWords& words, LadderStates& state, std::size_t i) {
  store(state.words[0][i], hn::BitCast(di, words.first));
  store(state.words[1][i], hn::BitCast(di, words.second));
  store(state.words[2][i], hn::BitCast(di, words.third));
  store(state.words[3][i], hn::BitCast(di, words.fourth));
}

HWY_NOINLINE RungUniforms draw_uniforms(const Rung& rung, std::uint32_t rungs) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  if (rungs % 2 == 1) return {state, 2};
  const Stream stream = batch.stream;
  const std::uint64_t first_trial = batch.first_trial;
  for (std::size_t i = 0; i < size; i += lanes) {
    const Words index = hn::BitCast(dw, load(state.index[i]));
    store_words(random_words(stream, Purpose::rungs, first_trial, index, rungs / 2), state, i);
  }
  return {state, 0};
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
