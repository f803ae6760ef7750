// exp and log for the hot loop. They take half the instructions of Highway's, because their arguments are
// known to be in range, and their errors average to less than 1e-8: a bias would add up over a ladder's
// rungs.
#if defined(BFKL_CORE_FLOAT_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_CORE_FLOAT_MATH_INL
#undef BFKL_CORE_FLOAT_MATH_INL
#else
#define BFKL_CORE_FLOAT_MATH_INL
#endif

#include <numbers>

#include "core/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

// ln 2 in two parts, the first short enough for its whole multiples to be exact.
constexpr float ln2_head = 0x1.63p-1F;
constexpr auto ln2_tail = static_cast<float>(std::numbers::ln2 - ln2_head);

/// exp(x) = power (1 + excess), for |x| < 87.
class Exponential {
 public:
  HWY_INLINE explicit Exponential(Floats x) {
    // Adding this rounds to a whole number, and leaves a float's biased exponent in the lowest bits.
    const Floats shifter = splat(0x1.8p23F + 127);
    const Floats shifted = hn::MulAdd(x, splat(std::numbers::log2e_v<float>), shifter);
    octaves_ = shifted - shifter;
    const Floats r = hn::NegMulAdd(octaves_, splat(ln2_tail), hn::NegMulAdd(octaves_, splat(ln2_head), x));
    const Floats r2 = r * r;
    const Floats high = hn::MulAdd(r, splat(1 / 5040.0F), splat(1 / 720.0F));
    const Floats middle = hn::MulAdd(high, r2, hn::MulAdd(r, splat(1 / 120.0F), splat(1 / 24.0F)));
    excess_ = hn::MulAdd(hn::MulAdd(middle, r2, hn::MulAdd(r, splat(1 / 6.0F), splat(0.5F))), r2, r);
    power_ = hn::BitCast(df, hn::ShiftLeft<23>(hn::BitCast(dw, shifted)));
  }

  HWY_INLINE Floats value() const { return hn::MulAdd(excess_, power_, power_); }
  HWY_INLINE Floats less_one() const { return hn::MulAdd(excess_, power_, power_ - splat(1)); }

  /// The power is 2^octaves. These two hold for |x| up to 10^4, beyond a float's range.
  HWY_INLINE Floats octaves() const { return octaves_; }
  HWY_INLINE Floats excess() const { return excess_; }

 private:
  Floats octaves_;
  Floats power_;
  Floats excess_;
};

/// The k for which x / 2^k is within a factor sqrt(2) of 1, shifted to a float's exponent.
HWY_INLINE Words octave_bits(Floats x) {
  const Words above_root_half = hn::BitCast(dw, x) - hn::BitCast(dw, splat(std::numbers::sqrt2_v<float> / 2));
  return hn::And(above_root_half, hn::Set(dw, 0xFF800000));
}

/// x / 2^k, from those bits.
HWY_INLINE Floats without_octaves(Floats x, Words octaves) {
  return hn::BitCast(df, hn::BitCast(dw, x) - octaves);
}

/// ln 2^k over those bits.
constexpr float ln2_per_octave_bit = std::numbers::ln2_v<float> * 0x1p-23F;

/// ln(2^k (1 + f)) = k ln 2 + 2 atanh(f / (2 + f)).
HWY_INLINE Floats log_from_parts(Words octaves, Floats f) {
  const Floats s = f / hn::MulAdd(f, splat(0.5F), splat(1));
  const Floats s2 = s * s;
  const Floats series = hn::MulAdd(hn::MulAdd(s2, splat(1 / 2304.0F), splat(1 / 448.0F)), s2 * s2,
                                   hn::MulAdd(s2, splat(1 / 80.0F), splat(1 / 12.0F)));
  const Floats k = hn::ConvertTo(df, hn::BitCast(di, octaves));
  const Floats rest = hn::MulAdd(series, s * s2, hn::MulAdd(k, splat(ln2_tail * 0x1p-23F), s));
  return hn::MulAdd(k, splat(ln2_head * 0x1p-23F), rest);
}

/// For a positive, normal x.
HWY_INLINE Floats log_of(Floats x) {
  const Words octaves = octave_bits(x);
  return log_from_parts(octaves, without_octaves(x, octaves) - splat(1));
}

/// ln(1 + x), for x > -1.
HWY_INLINE Floats log_one_plus(Floats x) {
  const Words octaves = octave_bits(x + splat(1));
  const Floats scale = without_octaves(splat(1), octaves);
  return log_from_parts(octaves, hn::MulAdd(x, scale, scale - splat(1)));
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
