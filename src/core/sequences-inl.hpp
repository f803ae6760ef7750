// A stream of random words in each lane, from Doty-Humphrey's generator SFC32. Philox gives each lane its
// seed, so a word still depends on its trial and step alone, but it costs a fifth of Philox's.
#if defined(BFKL_CORE_SEQUENCES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_CORE_SEQUENCES_INL
#undef BFKL_CORE_SEQUENCES_INL
#else
#define BFKL_CORE_SEQUENCES_INL
#endif

#include "core/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

struct WordSequences {
  /// `step` counts the words drawn before. It is the same in all lanes, so the caller keeps it.
  HWY_INLINE Words next(Words step) {
    const Words word = a + b + step;
    a = hn::Xor(b, hn::ShiftRight<9>(b));
    b = c + hn::ShiftLeft<3>(c);
    c = hn::RotateRight<11>(c) + word;
    return word;
  }

  Words a, b, c;
};

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
