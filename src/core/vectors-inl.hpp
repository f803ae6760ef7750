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

#include <algorithm>
#include <array>
#include <bit>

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

/// The nearest whole number to an x of less than 2^22 in size, in two instructions where ConvertTo takes
/// five.
HWY_INLINE Indices nearest_index(Floats x) {
  const Floats shifter = splat(0x1.8p23F);
  return hn::BitCast(di, x + shifter) - hn::BitCast(di, shifter);
}

/// Bit l is set if lane l is.
HWY_INLINE std::uint64_t bits_of(Flags flags) {
  std::array<std::uint8_t, 8> bytes{};
  hn::StoreMaskBits(df, flags, bytes.data());
  return bytes[0] | std::uint64_t{bytes[1]} << 8;
}

/// Bit i - first is set if `flags_at` flags element i, for up to 64 elements below `size`.
template <class FlagsAt>
HWY_INLINE std::uint64_t flagged_bits(std::size_t first, std::size_t size, FlagsAt flags_at) {
  const std::size_t count = std::min<std::size_t>(size - first, 64);
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < count; i += lanes) bits |= bits_of(flags_at(first + i)) << i;
  return bits & ~std::uint64_t{0} >> (64 - count);
}

/// Calls `visit` with each flagged element below `size`, in rising order.
template <class FlagsAt, class Visit>
HWY_INLINE void for_each_flagged(std::size_t size, FlagsAt flags_at, Visit visit) {
  for (std::size_t first = 0; first < size; first += 64) {
    for (std::uint64_t bits = flagged_bits(first, size, flags_at); bits != 0; bits &= bits - 1)
      visit(first + std::countr_zero(bits));
  }
}

struct RandomWords {
  Words first, second, third, fourth;
};

#if HWY_TARGET == HWY_SCALAR

HWY_INLINE RandomWords random_words(const Stream& stream, Purpose purpose, std::uint64_t first_trial,
                                    Words offset, std::uint32_t step) {
  const RandomBlock block = random_block(stream, purpose, first_trial + hn::GetLane(offset), step);
  return {hn::Set(dw, block[0]), hn::Set(dw, block[1]), hn::Set(dw, block[2]), hn::Set(dw, block[3])};
}

#else

/// One round on the even lanes. The odd ones hold the products' upper halves, so nothing need be shuffled.
HWY_INLINE RandomWords philox_round(const RandomWords& x, Words key0, Words key1) {
  const auto product0 = hn::MulEven(x.first, hn::Set(dw, 0xD2511F53));
  const auto product1 = hn::MulEven(x.third, hn::Set(dw, 0xCD9E8D57));
  return {hn::Xor3(hn::BitCast(dw, hn::ShiftRight<32>(product1)), x.second, key0), hn::BitCast(dw, product1),
          hn::Xor3(hn::BitCast(dw, hn::ShiftRight<32>(product0)), x.fourth, key1), hn::BitCast(dw, product0)};
}

/// Lane by lane, random_block(stream, purpose, first_trial + offset, step).
HWY_INLINE RandomWords random_words(const Stream& stream, Purpose purpose, std::uint64_t first_trial,
                                    Words offset, std::uint32_t step) {
  const Words low = hn::Set(dw, static_cast<std::uint32_t>(first_trial)) + offset;
  const Words minus_carry = hn::VecFromMask(dw, low < offset);
  const Words high = hn::Set(dw, static_cast<std::uint32_t>(purpose) << purpose_shift |
                                     static_cast<std::uint32_t>(first_trial >> 32)) -
                     minus_carry;
  RandomWords even{low, high, hn::Set(dw, step), hn::Set(dw, stream.salt)};
  RandomWords odd{hn::DupOdd(low), hn::DupOdd(high), even.third, even.fourth};
#pragma GCC unroll 10
  for (std::uint32_t round = 0; round < 10; ++round) {
    const Words key0 = hn::Set(dw, stream.key0 + round * 0x9E3779B9);
    const Words key1 = hn::Set(dw, stream.key1 + round * 0xBB67AE85);
    even = philox_round(even, key0, key1);
    odd = philox_round(odd, key0, key1);
  }
  return {hn::OddEven(hn::DupEven(odd.first), even.first), hn::OddEven(hn::DupEven(odd.second), even.second),
          hn::OddEven(hn::DupEven(odd.third), even.third), hn::OddEven(hn::DupEven(odd.fourth), even.fourth)};
}

#endif

/// The middle of one of 2^23 equal parts of (0, 1). One minus it is exact.
HWY_INLINE Floats to_uniforms(Words word) {
  const Words one_to_two = hn::Or(hn::ShiftRight<9>(word), hn::BitCast(dw, splat(1)));
  return hn::BitCast(df, one_to_two) - splat(1 - 0x1p-24F);
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
