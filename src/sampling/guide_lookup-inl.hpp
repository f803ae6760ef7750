// Reads the guide's tables, a ladder a lane. Every index is clamped, so spare lanes may hold anything.
#if defined(BFKL_SAMPLING_GUIDE_LOOKUP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_GUIDE_LOOKUP_INL
#undef BFKL_SAMPLING_GUIDE_LOOKUP_INL
#else
#define BFKL_SAMPLING_GUIDE_LOOKUP_INL
#endif

#include <cstring>

#include "core/vectors-inl.hpp"
#include "guide/guide.hpp"
#include "sampling/trial_batch.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// The whole part of Grid::row_position.
HWY_INLINE Indices row_of(const Grid& grid, Floats b) {
  const Floats graded = hn::MulAdd(hn::Abs(b), splat(1 / grid.end_width), splat(1));
  const Floats octaves = hn::ConvertTo(df, hn::BitCast(di, graded) - hn::BitCast(di, splat(1)));
  const Floats even = hn::MulAdd(b, splat(Grid::rows_per_unit), splat(grid.offset));
  const Floats position =
      hn::MulAdd(hn::CopySignToAbs(octaves, b), splat(grid.rows_per_octave * 0x1p-23F), even);
  return clamp_index(hn::ConvertTo(di, position), grid.rows());
}

HWY_INLINE Indices cell_of(const Grid& grid, Indices row, Floats slack) {
  const Indices bits = hn::BitCast(di, hn::Max(slack, splat(Grid::least_slack)));
  const Indices column =
      hn::ShiftRight<23 - Grid::column_bits>(bits - hn::BitCast(di, splat(Grid::least_slack)));
  return clamp_index(column, grid.columns()) * hn::Set(di, static_cast<std::int32_t>(grid.rows())) + row;
}

/// Copies `Count` floats from each index on. Plain loads beat gather instructions, most of all for four at
/// once.
template <std::size_t Count>
HWY_INLINE void fetch(const AlignedVector<float>& table, const PerLadder<std::int32_t>& indices,
                      std::size_t size, float* HWY_RESTRICT fetched) {
  const float* HWY_RESTRICT values = table.data();
  for (std::size_t first = 0; first < size; first += lanes) {
#pragma GCC unroll 16
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      std::memcpy(fetched + Count * (first + lane), values + indices[first + lane], Count * sizeof(float));
    }
  }
}

struct Quads {
  Floats first, second, third, fourth;
};

HWY_INLINE Quads load_quads(const QuadPerLadder& quads, std::size_t i) {
  Quads loaded;
  hn::LoadInterleaved4(df, &quads[4 * i], loaded.first, loaded.second, loaded.third, loaded.fourth);
  return loaded;
}

HWY_INLINE Floats rate_position(const RateTable& rates, Floats b) {
  return hn::Clamp(b * splat(RateTable::pieces_per_unit), splat(static_cast<float>(rates.first_piece)),
                   splat(static_cast<float>(rates.last_piece)));
}

/// RateTable::evaluate of one of the table's functions, for the first `size` of `b`.
HWY_INLINE void evaluate_rate(const RateTable& rates, const AlignedVector<float>& pieces,
                              const PerLadder<float>& b, std::size_t size, RungScratch& scratch) {
  const std::size_t piece_count = pieces.size() / RateTable::coefficients;
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats position = rate_position(rates, load(b[i]));
    const Floats whole = hn::Floor(position);
    const Indices piece = hn::ConvertTo(di, whole) - hn::Set(di, rates.first_piece);
    store(scratch.entry[i], hn::ShiftLeft<2>(clamp_index(piece, piece_count)));
    store(scratch.rate[i], position - whole);
  }
  fetch<4>(pieces, scratch.entry, size, scratch.quads.data());
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats t = load(scratch.rate[i]);
    const Quads c = load_quads(scratch.quads, i);
    store(scratch.rate[i], hn::MulAdd(hn::MulAdd(hn::MulAdd(c.fourth, t, c.third), t, c.second), t, c.first));
  }
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
