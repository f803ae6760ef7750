// The move that shares rapidity between two intervals. Highway includes this file once an instruction set.
#if defined(BFKL_METROPOLIS_SHARE_RAPIDITY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_METROPOLIS_SHARE_RAPIDITY_INL
#undef BFKL_METROPOLIS_SHARE_RAPIDITY_INL
#else
#define BFKL_METROPOLIS_SHARE_RAPIDITY_INL
#endif

#include "sampler/metropolis/tile-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE::metropolis {

/// A heat bath for each pair of intervals at the plan's distance. Of the rapidity that the two have above
/// dy_min, the one that decays faster gets the share f, with a density exp(-rate f) on (0, 1).
inline MoveCount share_rapidity(const PropagatorModel& model, const SweepPlan& plan, Tile& tile) {
  draw_numbers(plan, Move::rapidity, 1, tile);
  const Reals dy_min = real(model.dy_min);
  std::uint64_t pairs = 0;
  for (std::size_t row = 0, far_row = plan.pair_distance; far_row < tile.rows(); ++row, ++far_row) {
    const std::size_t width = tile.width[far_row];
    RowBuffer total, rate, remainder;
    for (std::size_t column = 0; column < width; column += real_lanes) {
      const std::size_t near = row * columns + column;
      const std::size_t far = far_row * columns + column;
      store((load(tile.now.dy, near) - dy_min) + (load(tile.now.dy, far) - dy_min), total, column);
      const Reals gap = hn::Abs(load(tile.now.decay, near) - load(tile.now.decay, far));
      store(hn::Max(gap * load(total, column), real(1e-30)), rate, column);
      store(uniform(tile, row, column) * hn::Expm1(dr, hn::Neg(load(rate, column))), remainder, column);
    }
    for (std::size_t column = 0; column < width; column += real_lanes) {
      const std::size_t near = row * columns + column;
      const std::size_t far = far_row * columns + column;
      const Reals share = hn::Neg(hn::Log1p(dr, load(remainder, column))) / load(rate, column);
      const Reals faster = hn::Min(share, real(1)) * load(total, column);
      const Reals slower = load(total, column) - faster;
      const Truths near_is_faster = load(tile.now.decay, near) > load(tile.now.decay, far);
      const Truths paired = reaches(tile, far_row, column);
      store_if(paired, dy_min + hn::IfThenElse(near_is_faster, faster, slower), tile.now.dy, near);
      store_if(paired, dy_min + hn::IfThenElse(near_is_faster, slower, faster), tile.now.dy, far);
    }
    pairs += width;
  }
  return {pairs, pairs};
}

}  // namespace bfkl::HWY_NAMESPACE::metropolis
HWY_AFTER_NAMESPACE();

#endif
