// What the stages of the hot loop share. A stage works on one rung of every growing ladder, in short loops
// over arrays, so that the processor overlaps many vectors.
#if defined(BFKL_SAMPLING_RUNG_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_RUNG_INL
#undef BFKL_SAMPLING_RUNG_INL
#else
#define BFKL_SAMPLING_RUNG_INL
#endif

#include "core/float_math-inl.hpp"
#include "guide/rung_map.hpp"
#include "sampling/guide_lookup-inl.hpp"
#include "sampling/trial_batch.hpp"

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

/// The log weight of a ladder that has left the allowed region.
constexpr float lost = -1e30F;

/// mu / q, held constant above far_log_x and where x no longer matters.
HWY_INLINE Floats inverse_q_at(Floats log_x) {
  return Exponential(hn::Clamp(log_x, splat(-40), splat(far_log_x)) * splat(-0.5F)).value();
}

/// Two words give the interval and the momentum 23 bits each, and the ending the other 18.
HWY_INLINE void split_words(Words first, Words second, std::size_t i, RungScratch& scratch) {
  const Words rest = hn::Or(hn::ShiftLeft<23>(first), hn::ShiftRight<9>(hn::ShiftLeft<23>(second)));
  store(scratch.u_interval[i], to_uniforms(first));
  store(scratch.u_momentum[i], to_uniforms(second));
  store(scratch.u_ending[i], to_uniforms(rest));
}

HWY_NOINLINE void draw_uniforms(const Rung& rung, Stream stream, std::uint64_t first_trial,
                                std::uint32_t rungs) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  if (rungs % 2 == 1) {
    for (std::size_t i = 0; i < size; i += lanes) {
      split_words(hn::BitCast(dw, load(state.spare_word0[i])), hn::BitCast(dw, load(state.spare_word1[i])), i,
                  scratch);
    }
    return;
  }
  for (std::size_t i = 0; i < size; i += lanes) {
    const Words index = hn::BitCast(dw, load(state.index[i]));
    const RandomWords words = random_words(stream, Purpose::rungs, first_trial, index, rungs / 2);
    split_words(words.first, words.second, i, scratch);
    store(state.spare_word0[i], hn::BitCast(di, words.third));
    store(state.spare_word1[i], hn::BitCast(di, words.fourth));
  }
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
