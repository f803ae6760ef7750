// Vectors of doubles. One vector of floats holds a whole number of them.
#if defined(BFKL_CORE_DOUBLES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_CORE_DOUBLES_INL
#undef BFKL_CORE_DOUBLES_INL
#else
#define BFKL_CORE_DOUBLES_INL
#endif

#include "core/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

using DoubleTag = hn::CappedTag<double, max_lanes / 2>;
using Doubles = hn::Vec<DoubleTag>;

constexpr DoubleTag dd;
constexpr hn::RebindToUnsigned<DoubleTag> dd_bits;
constexpr std::size_t double_lanes = hn::MaxLanes(dd);

HWY_INLINE Doubles wide(double value) {
  return hn::Set(dd, value);
}
HWY_INLINE Doubles load(const double& first) {
  return hn::Load(dd, &first);
}
HWY_INLINE void store(double& first, Doubles values) {
  hn::Store(values, dd, &first);
}
HWY_INLINE Doubles load_widened(const float& first) {
  return hn::PromoteTo(dd, hn::Load(hn::Rebind<float, DoubleTag>(), &first));
}

/// For a whole k within a double's exponents.
HWY_INLINE Doubles power_of_two(Doubles k) {
  return hn::BitCast(dd, hn::ShiftLeft<52>(hn::BitCast(dd_bits, k + wide(0x1.8p52 + 1023))));
}

/// 1 / sqrt(x) to 4e-11, several times quicker than a root and a division. Halving and negating the bits of x
/// does the same to its logarithm, which is good to 3.5%, and each of Newton's steps squares the error.
HWY_INLINE Doubles inverse_root(Doubles x) {
  Doubles y =
      hn::BitCast(dd, hn::Set(dd_bits, 0x5FE6EB50C7B537A9) - hn::ShiftRight<1>(hn::BitCast(dd_bits, x)));
  const Doubles half = x * wide(0.5);
#pragma GCC unroll 3
  for (int step = 0; step < 3; ++step) y = y * hn::NegMulAdd(half * y, y, wide(1.5));
  return y;
}

/// Stores each lane's two numbers together, at `pair_offset(lane)`.
HWY_INLINE void store_pairs(double* pairs, Doubles first, Doubles second) {
#if HWY_TARGET == HWY_SCALAR
  store(pairs[0], first);
  store(pairs[1], second);
#else
  store(pairs[0], hn::InterleaveLower(dd, first, second));
  store(pairs[double_lanes], hn::InterleaveUpper(dd, first, second));
#endif
}

#if HWY_TARGET == HWY_SCALAR
constexpr std::size_t joined_size = 2;

HWY_INLINE void join_pairs(const double* pairs, std::size_t /*stride*/, double* joined) {
  std::copy_n(pairs, 2, joined);
}
#else
constexpr std::size_t joined_size = double_lanes;

template <class Tag>
HWY_INLINE hn::Vec<Tag> load_pairs(Tag tag, const double* pairs, std::size_t stride) {
  if constexpr (hn::MaxLanes(Tag{}) == 2) {
    return hn::Load(tag, pairs);
  } else {
    const hn::Half<Tag> half;
    return hn::Combine(tag, load_pairs(half, pairs + hn::MaxLanes(half) / 2 * stride, stride),
                       load_pairs(half, pairs, stride));
  }
}

/// Writes `joined_size` numbers, from pairs that lie `stride` apart.
HWY_INLINE void join_pairs(const double* pairs, std::size_t stride, double* joined) {
  hn::StoreU(load_pairs(dd, pairs, stride), dd, joined);
}
#endif

/// Lanes past the first vector's are those of the vectors that were stored after it.
constexpr std::size_t pair_offset(std::size_t lane) {
  const std::size_t within = lane % double_lanes;
  return 2 * (lane - within) + within % 2 * double_lanes + within / 2 * 2;
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
