// Vector access to a tile's cells and random numbers. Highway includes this file once an instruction set.
#if defined(BFKL_METROPOLIS_TILE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_METROPOLIS_TILE_INL
#undef BFKL_METROPOLIS_TILE_INL
#else
#define BFKL_METROPOLIS_TILE_INL
#endif

#include "sampler/metropolis/moves.hpp"
#include "sampler/metropolis/propagators-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE::metropolis {

constexpr std::size_t columns = Tile::columns;

/// A row's worth of numbers, which one short loop leaves for the next. A long loop would wait on its own
/// results.
struct alignas(64) RowBuffer : std::array<double, columns> {};

template <class Array>
HWY_INLINE Reals load(const Array& array, std::size_t index) {
  return hn::Load(dr, array.data() + index);
}

template <class Array>
HWY_INLINE void store(Reals value, Array& array, std::size_t index) {
  hn::Store(value, dr, array.data() + index);
}

template <class Array>
HWY_INLINE void store_if(Truths wanted, Reals value, Array& array, std::size_t index) {
  store(hn::IfThenElse(wanted, value, load(array, index)), array, index);
}

/// Whether the ladders from this column on have a propagator in this row.
HWY_INLINE Truths reaches(const Tile& tile, std::size_t row, std::size_t column) {
  return load(tile.rungs, column) >= real(static_cast<double>(row));
}

HWY_INLINE void store_momentum(const PropagatorModel& model, Reals q, PropagatorCells& cells,
                               std::size_t cell) {
  const Derived derived = derive(model, q);
  store(q, cells.q, cell);
  store(derived.decay, cells.decay, cell);
  if (model.running) store(derived.slowing, cells.slowing, cell);
  if (model.collinear) store(derived.log_scale, cells.log_scale, cell);
}

HWY_INLINE void adopt_proposal(const PropagatorModel& model, Truths accepted, Tile& tile, std::size_t cell) {
  store_if(accepted, load(tile.proposed.q, cell), tile.now.q, cell);
  store_if(accepted, load(tile.proposed.decay, cell), tile.now.decay, cell);
  if (model.running) store_if(accepted, load(tile.proposed.slowing, cell), tile.now.slowing, cell);
  if (model.collinear) {
    store_if(accepted, load(tile.proposed.log_scale, cell), tile.now.log_scale, cell);
    store_if(accepted, load(tile.proposed.dy, cell), tile.now.dy, cell);
  }
}

/// The moves, as the low bits of the random stream's step.
enum class Move : std::uint32_t { rapidity, momentum, block };

/// Draws `per_row` numbers a row for each ladder. Number k of a ladder is word k % 4 of its block k / 4.
inline void draw_numbers(const SweepPlan& plan, Move move, std::size_t per_row, Tile& tile) {
  for (std::size_t block = 0; 4 * block < per_row * (tile.rows() - 1); ++block) {
    const auto step = static_cast<std::uint32_t>(block << 2) | static_cast<std::uint32_t>(move);
    for (std::size_t column = 0; column < tile.width[4 * block / per_row]; column += lanes) {
      const RandomWords words = random_words(plan.stream, Purpose::metropolis_moves, tile.first_trial,
                                             hn::Load(dw, &tile.trial_offset[column]), step);
      std::uint32_t* first = &tile.random[4 * block * columns + column];
      hn::Store(words.first, dw, first);
      hn::Store(words.second, dw, first + columns);
      hn::Store(words.third, dw, first + 2 * columns);
      hn::Store(words.fourth, dw, first + 3 * columns);
    }
  }
}

/// The middle of one of 2^32 equal parts of (0, 1).
HWY_INLINE Reals uniform(const Tile& tile, std::size_t number, std::size_t column) {
  const hn::Rebind<std::uint32_t, RealTag> words;
  const auto word = hn::Load(words, &tile.random[number * columns + column]);
  const Reals centred = hn::PromoteTo(dr, hn::BitCast(hn::Rebind<std::int32_t, RealTag>(), word));
  return hn::MulAdd(centred, real(0x1p-32), real(0.5 + 0x1p-33));
}

}  // namespace bfkl::HWY_NAMESPACE::metropolis
HWY_AFTER_NAMESPACE();

#endif
