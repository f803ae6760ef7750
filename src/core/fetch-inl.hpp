// Moves numbers between tables and lanes, with plain loads, since gather instructions are slow on many
// processors.
#if defined(BFKL_CORE_FETCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_CORE_FETCH_INL
#undef BFKL_CORE_FETCH_INL
#else
#define BFKL_CORE_FETCH_INL
#endif

#include <atomic>
#include <bit>
#include <cstring>

#include "core/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// Copies `Count` entries from table[index] on, for a vector's indices. That needs no vector arithmetic, so
/// it is all but free inside a loop that is busy with it.
template <std::size_t Count = 1, class Entry>
HWY_INLINE void fetch(const Entry* table, const std::int32_t* indices, void* fetched) {
#pragma GCC unroll 16
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    std::memcpy(static_cast<Entry*>(fetched) + Count * lane, table + indices[lane], Count * sizeof(Entry));
    std::atomic_signal_fence(std::memory_order_seq_cst);  // or the compiler joins the copies by shuffles
  }
}

/// Four neighbouring numbers for each lane.
struct Quad {
  Floats first, second, third, fourth;
};

/// Four fetched 16-bit numbers a lane, read as two words. Gives 2^16 times the numbers.
HWY_INLINE Quad unpack_shorts(const std::int32_t* fetched) {
  static_assert(std::endian::native == std::endian::little);
  Indices lower, upper;
  hn::LoadInterleaved2(di, fetched, lower, upper);
  const Indices high_half = hn::Set(di, -0x10000);
  return {hn::ConvertTo(df, hn::ShiftLeft<16>(lower)), hn::ConvertTo(df, hn::And(lower, high_half)),
          hn::ConvertTo(df, hn::ShiftLeft<16>(upper)), hn::ConvertTo(df, hn::And(upper, high_half))};
}

#if HWY_TARGET == HWY_SCALAR

HWY_INLINE Quad transposed(const Quad& x) {
  return x;
}

HWY_INLINE Quad fetch_quads(const float* table, const std::int32_t* indices) {
  const float* values = table + *indices;
  return {splat(values[0]), splat(values[1]), splat(values[2]), splat(values[3])};
}

#else

/// Each block of four lanes holds the floats from every fourth index on.
template <class Tag>
HWY_INLINE hn::Vec<Tag> fetch_blocks(Tag tag, const float* table, const std::int32_t* indices) {
  if constexpr (hn::MaxLanes(Tag{}) == 4) {
    return hn::LoadU(tag, table + *indices);
  } else {
    const hn::Half<Tag> half;
    return hn::Combine(tag, fetch_blocks(half, table, indices + hn::MaxLanes(half)),
                       fetch_blocks(half, table, indices));
  }
}

/// Swaps vectors and lanes within each block of four lanes.
HWY_INLINE Quad transposed(const Quad& x) {
  const Floats even_lower = hn::InterleaveLower(df, x.first, x.third);
  const Floats even_upper = hn::InterleaveUpper(df, x.first, x.third);
  const Floats odd_lower = hn::InterleaveLower(df, x.second, x.fourth);
  const Floats odd_upper = hn::InterleaveUpper(df, x.second, x.fourth);
  return {hn::InterleaveLower(df, even_lower, odd_lower), hn::InterleaveUpper(df, even_lower, odd_lower),
          hn::InterleaveLower(df, even_upper, odd_upper), hn::InterleaveUpper(df, even_upper, odd_upper)};
}

HWY_INLINE Quad fetch_quads(const float* table, const std::int32_t* indices) {
  return transposed({fetch_blocks(df, table, indices), fetch_blocks(df, table, indices + 1),
                     fetch_blocks(df, table, indices + 2), fetch_blocks(df, table, indices + 3)});
}

#endif

/// Stores each lane's four floats together, at `quad_offset(lane)`. That takes fewer shuffles than lane
/// order.
HWY_INLINE void store_quads(float* quads, const Quad& values) {
  const Quad blocks = transposed(values);
  store(quads[0], blocks.first);
  store(quads[lanes], blocks.second);
  store(quads[2 * lanes], blocks.third);
  store(quads[3 * lanes], blocks.fourth);
}

constexpr std::size_t quad_offset(std::size_t lane) {
  return lane % 4 * lanes + lane / 4 * 4;
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
