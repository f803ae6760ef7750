// Reads the guide's tables, a ladder a lane. Every index is clamped, so spare lanes may hold anything.
#if defined(BFKL_SAMPLING_GUIDE_LOOKUP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_GUIDE_LOOKUP_INL
#undef BFKL_SAMPLING_GUIDE_LOOKUP_INL
#else
#define BFKL_SAMPLING_GUIDE_LOOKUP_INL
#endif

#include "core/fetch-inl.hpp"
#include "sampler/guide/guide.hpp"
#include "sampler/trials/trial_batch.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// Places ladders on the grid. As a local copy it stays in registers, which the Grid would not across stores.
class CellFinder {
 public:
  explicit CellFinder(const Grid& grid)
      : per_end_width_(1 / grid.end_width),
        rows_per_unit_(grid.rows_per_unit),
        rows_per_bit_(grid.rows_per_octave * 0x1p-23F),
        offset_(grid.offset - 0.5F),
        rows_(grid.rows()),
        columns_(grid.columns()) {}

  /// The whole part of Grid::row_position.
  HWY_INLINE Indices row(Floats b) const {
    const Floats graded = hn::MulAdd(hn::Abs(b), splat(per_end_width_), splat(1));
    const Floats log_bits = hn::ConvertTo(df, hn::BitCast(di, graded) - hn::BitCast(di, splat(1)));
    const Floats even = hn::MulAdd(b, splat(rows_per_unit_), splat(offset_));
    return clamp_index(nearest_index(hn::MulAdd(hn::CopySignToAbs(log_bits, b), splat(rows_per_bit_), even)),
                       rows_);
  }

  /// Guide::cell of the row and the spare rapidity's column.
  HWY_INLINE Indices cell(Indices row, Floats spare_Y) const {
    const Indices log_bits = hn::BitCast(di, hn::Abs(spare_Y)) - hn::BitCast(di, splat(Grid::least_spare_Y));
    const Indices column = clamp_index(hn::ShiftRight<23 - Grid::column_bits>(log_bits), columns_);
    return column * hn::Set(di, static_cast<std::int32_t>(rows_)) + row;
  }

 private:
  float per_end_width_;
  float rows_per_unit_;
  float rows_per_bit_;
  float offset_;
  std::size_t rows_;
  std::size_t columns_;
};

/// A piece of a cubic for each ladder: where its four numbers start in the table, and the position within it.
struct CubicPieces {
  PerLadder<std::int32_t> entry;
  PerLadder<float> position;
};

/// Evaluates `cubics_in_floats` with RateTable's spacing, in two steps that suit separate loops.
class Rates {
 public:
  HWY_INLINE Rates(const AlignedVector<float>& table, std::int32_t first_piece)
      : table_(table.data()),
        piece_count_(table.size() / RateTable::coefficients),
        first_piece_(first_piece) {}

  HWY_INLINE void place(std::size_t i, Floats b) {
    const Floats position = b * splat(RateTable::pieces_per_unit);
    const Floats whole = hn::Floor(position);
    const Indices piece = clamp_index(nearest_index(whole) - hn::Set(di, first_piece_), piece_count_);
    store(pieces_.position[i], position - whole);
    store(pieces_.entry[i], hn::ShiftLeft<2>(piece));
  }

  HWY_INLINE Floats at(std::size_t i) const { return at(i, table_); }

  /// In another table of the same pieces.
  HWY_INLINE Floats at(std::size_t i, const float* table) const {
    const Floats t = load(pieces_.position[i]);
    const Quad c = fetch_quads(table, &pieces_.entry[i]);
    return hn::MulAdd(hn::MulAdd(hn::MulAdd(c.fourth, t, c.third), t, c.second), t, c.first);
  }

 private:
  const float* table_;
  std::size_t piece_count_;
  std::int32_t first_piece_;
  CubicPieces pieces_;
};

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
