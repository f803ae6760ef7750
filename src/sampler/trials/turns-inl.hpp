// A rung's turn, as in guide/angle_proposal.hpp: tan(phi / 2) is the Cauchy width times tan(pi turn / 2).
#if defined(BFKL_SAMPLING_TURNS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_TURNS_INL
#undef BFKL_SAMPLING_TURNS_INL
#else
#define BFKL_SAMPLING_TURNS_INL
#endif

#include <numbers>

#include "core/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// The turn under the wrapped Cauchy law, which is uniform from -1 to 1.
HWY_INLINE Floats to_turns(Words word) {
  return hn::MulSub(to_uniforms(word), splat(2), splat(1));
}

/// sin(pi z / 2) for |z| <= 1, by its Taylor series.
HWY_INLINE Floats quarter_sine(Floats z) {
  const Floats x = z * splat(std::numbers::pi_v<float> / 2);
  const Floats x2 = x * x;
  const Floats high =
      hn::MulAdd(hn::MulAdd(x2, splat(-1 / 39916800.0F), splat(1 / 362880.0F)), x2, splat(-1 / 5040.0F));
  const Floats sum = hn::MulAdd(hn::MulAdd(high, x2, splat(1 / 120.0F)), x2, splat(-1 / 6.0F));
  return hn::MulAdd(sum * x2, x, x);
}

/// cos(pi z / 2), exact where it is small.
HWY_INLINE Floats quarter_cosine(Floats z) {
  return quarter_sine(splat(1) - hn::Abs(z));
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
