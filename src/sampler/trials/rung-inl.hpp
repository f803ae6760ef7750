// What the stages of the hot loop share. A stage works on one rung of every growing ladder, in short loops
// over arrays, so that the processor overlaps many vectors.
#if defined(BFKL_SAMPLING_RUNG_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_RUNG_INL
#undef BFKL_SAMPLING_RUNG_INL
#else
#define BFKL_SAMPLING_RUNG_INL
#endif

#include <utility>

#include "core/float_math-inl.hpp"
#include "core/sequences-inl.hpp"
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

HWY_INLINE void store_sequences(const WordSequences& sequences, LadderStates& state, std::size_t i) {
  store(state.sequence[0][i], hn::BitCast(di, sequences.a));
  store(state.sequence[1][i], hn::BitCast(di, sequences.b));
  store(state.sequence[2][i], hn::BitCast(di, sequences.c));
}

/// Fills the first `Count` of the scratch's words from the ladders' sequences.
template <std::uint32_t Count>
HWY_NOINLINE void draw_words(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  const auto seed = [&](std::size_t which, std::size_t i)
                        HWY_ATTR { return hn::BitCast(dw, load(rung.state.sequence[which][i])); };
  const std::uint32_t step = std::exchange(state.words_drawn, state.words_drawn + Count);
  for (std::size_t i = 0; i < size; i += lanes) {
    WordSequences sequences{seed(0, i), seed(1, i), seed(2, i)};
#pragma GCC unroll 3
    for (std::uint32_t word = 0; word < Count; ++word)
      store(scratch.words[word][i], hn::BitCast(di, sequences.next(hn::Set(dw, step + word))));
    store_sequences(sequences, state, i);
  }
}

HWY_INLINE Words drawn_word(const RungScratch& scratch, std::size_t which, std::size_t i) {
  return hn::BitCast(dw, load(scratch.words[which][i]));
}

/// A rung's first two words give the interval and the momentum 23 bits each, and the ending the other 18.
HWY_INLINE Floats interval_uniform(const RungScratch& scratch, std::size_t i) {
  return to_uniforms(drawn_word(scratch, 0, i));
}

HWY_INLINE Floats momentum_uniform(const RungScratch& scratch, std::size_t i) {
  return to_uniforms(drawn_word(scratch, 1, i));
}

HWY_INLINE Floats ending_uniform(const RungScratch& scratch, std::size_t i) {
  return to_uniforms(hn::Or(hn::ShiftLeft<23>(drawn_word(scratch, 0, i)),
                            hn::ShiftRight<9>(hn::ShiftLeft<23>(drawn_word(scratch, 1, i)))));
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
