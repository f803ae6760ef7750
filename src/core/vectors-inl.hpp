// Vector types and Philox4x32-10, one trial a lane. Highway includes this file once an instruction set.
#if defined(BFKL_CORE_VECTORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_CORE_VECTORS_INL
#undef BFKL_CORE_VECTORS_INL
#else
#define BFKL_CORE_VECTORS_INL
#endif

#include "core/random.hpp"
#include "core/simd.hpp"

#include <hwy/highway.h>

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, max_lanes>;
using WordTag = hn::RebindToUnsigned<FloatTag>;
using IndexTag = hn::RebindToSigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Words = hn::Vec<WordTag>;
using Indices = hn::Vec<IndexTag>;
using Flags = hn::Mask<FloatTag>;

constexpr FloatTag df;
constexpr WordTag dw;
constexpr IndexTag di;
constexpr std::size_t lanes = hn::MaxLanes(df);

HWY_INLINE Floats splat(float value) {
  return hn::Set(df, value);
}

// A whole vector, from an aligned element on.
HWY_INLINE Floats load(const float& first) {
  return hn::Load(df, &first);
}
HWY_INLINE Indices load(const std::int32_t& first) {
  return hn::Load(di, &first);
}
HWY_INLINE void store(float& first, Floats values) {
  hn::Store(values, df, &first);
}
HWY_INLINE void store(std::int32_t& first, Indices values) {
  hn::Store(values, di, &first);
}

HWY_INLINE Indices clamp_index(Indices index, std::size_t size) {
  return hn::Min(hn::Max(index, hn::Zero(di)), hn::Set(di, static_cast<std::int32_t>(size) - 1));
}

struct RandomWords {
  Words first, second, third, fourth;
};

/// The two halves of each lane's 64-bit product.
HWY_INLINE void multiply_wide(Words x, std::uint32_t factor, Words& high, Words& low) {
#if HWY_TARGET == HWY_SCALAR
  const std::uint64_t product = std::uint64_t{hn::GetLane(x)} * factor;
  high = hn::Set(dw, static_cast<std::uint32_t>(product >> 32));
  low = hn::Set(dw, static_cast<std::uint32_t>(product));
#else
  const Words factors = hn::Set(dw, factor);
  const Words even = hn::BitCast(dw, hn::MulEven(x, factors));
  const Words odd = hn::BitCast(dw, hn::MulEven(hn::DupOdd(x), factors));
  high = hn::OddEven(odd, hn::DupOdd(even));
  low = x * factors;
#endif
}

/// Lane by lane, random_block(stream, purpose, first_trial + offset, step).
HWY_INLINE RandomWords random_words(const Stream& stream, Purpose purpose, std::uint64_t first_trial,
                                    Words offset, std::uint32_t step) {
  const Words low = hn::Set(dw, static_cast<std::uint32_t>(first_trial)) + offset;
  const Words high = hn::Set(dw, static_cast<std::uint32_t>(purpose) << purpose_shift |
                                     static_cast<std::uint32_t>(first_trial >> 32));
  const Words minus_carry = hn::VecFromMask(dw, low < offset);
  RandomWords x{low, high - minus_carry, hn::Set(dw, step), hn::Set(dw, stream.salt)};
#pragma GCC unroll 10
  for (std::uint32_t round = 0; round < 10; ++round) {
    Words high0, low0, high1, low1;
    multiply_wide(x.first, 0xD2511F53, high0, low0);
    multiply_wide(x.third, 0xCD9E8D57, high1, low1);
    const Words key0 = hn::Set(dw, stream.key0 + round * 0x9E3779B9);
    const Words key1 = hn::Set(dw, stream.key1 + round * 0xBB67AE85);
    x = {hn::Xor(hn::Xor(high1, x.second), key0), low1, hn::Xor(hn::Xor(high0, x.fourth), key1), low0};
  }
  return x;
}

/// The middle of one of 2^23 equal parts of (0, 1). One minus it is exact.
HWY_INLINE Floats to_uniforms(Words word) {
  const Words one_to_two = hn::Or(hn::ShiftRight<9>(word), hn::BitCast(dw, splat(1)));
  return hn::BitCast(df, one_to_two) - splat(1 - 0x1p-24F);
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
