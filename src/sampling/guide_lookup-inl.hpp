// Reads the guide's tables, a ladder a lane. Every index is clamped, so spare lanes may hold anything.
#if defined(BFKL_SAMPLING_GUIDE_LOOKUP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_GUIDE_LOOKUP_INL
#undef BFKL_SAMPLING_GUIDE_LOOKUP_INL
#else
#define BFKL_SAMPLING_GUIDE_LOOKUP_INL
#endif

#include <bit>

#include "core/vectors-inl.hpp"
#include "guide/guide.hpp"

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

HWY_INLINE Floats look_up(const AlignedVector<float>& table, Indices index) {
  return hn::GatherIndex(df, table.data(), index);
}

/// RateTable::evaluate of one of the table's functions.
HWY_INLINE Floats rate_at(const RateTable& rates, const AlignedVector<float>& pieces, Floats b) {
  const Floats position =
      hn::Clamp(b * splat(RateTable::pieces_per_unit), splat(static_cast<float>(rates.first_piece)),
                splat(static_cast<float>(rates.last_piece)));
  const Floats whole = hn::Floor(position);
  const Floats t = position - whole;
  const Indices piece = hn::ConvertTo(di, whole) - hn::Set(di, rates.first_piece);
  const Indices first = hn::ShiftLeft<2>(clamp_index(piece, pieces.size() / RateTable::coefficients));
  Floats value = hn::GatherIndex(df, pieces.data() + 3, first);
  value = hn::MulAdd(value, t, hn::GatherIndex(df, pieces.data() + 2, first));
  value = hn::MulAdd(value, t, hn::GatherIndex(df, pieces.data() + 1, first));
  return hn::MulAdd(value, t, hn::GatherIndex(df, pieces.data(), first));
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
