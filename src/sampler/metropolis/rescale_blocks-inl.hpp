// The move that rescales blocks of momenta. Highway includes this file once an instruction set.
//
// A block that ended at a soft rung could hardly move. So, as in Swendsen and Wang's clusters, each rung is
// cut with a probability in proportion to its hardness |q' - q| / (q' + q), and the pieces between cuts are
// the blocks. Rescaling leaves the hardness inside a block alone; that of its two cuts enters the acceptance.
#if defined(BFKL_METROPOLIS_RESCALE_BLOCKS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_METROPOLIS_RESCALE_BLOCKS_INL
#undef BFKL_METROPOLIS_RESCALE_BLOCKS_INL
#else
#define BFKL_METROPOLIS_RESCALE_BLOCKS_INL
#endif

#include "sampler/metropolis/tile-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE::metropolis {

/// The move on a whole tile. Rung `row` joins the propagators `row` and `row + 1`. Tile::factor holds 0 for a
/// rung that is not cut, and else the factor of the block after it, which is 1 for the block at the fixed
/// end.
class BlockMove {
 public:
  BlockMove(const PropagatorModel& model, Tile& tile) : model_(model), tile_(tile) {
    length_.fill(0);
    scale_.fill(1);
    log_ratio_.fill(0);
    opening_.fill(1);
    used_.fill(0);
    accepted_.fill(0);
  }

  MoveCount run(const SweepPlan& plan) {
    const std::size_t rungs = tile_.rows() - 1;
    draw_numbers(plan, Move::block, 3, tile_);
    for (std::size_t row = rungs; row-- > 0;) {
      for (std::size_t column = 0; column < tile_.width[row + 1]; column += real_lanes)
        cut(plan.cut_rate, row, column);
    }
    for (std::size_t column = 0; column < tile_.ladders; column += real_lanes) {
      store_momentum(model_, load(tile_.now.q, column), tile_.proposed, column);
    }
    for (std::size_t row = 0; row < rungs; ++row) {
      const std::size_t width = tile_.width[row + 1];
      for (std::size_t column = 0; column < width; column += real_lanes) propose(row, column);
      for (std::size_t column = 0; column < width; column += real_lanes) weigh_rung(row, column);
      for (std::size_t column = 0; column < width; column += real_lanes) decide(row, column);
      for (std::size_t column = 0; column < width; column += real_lanes) open_block(row, column);
    }
    for (std::size_t row = rungs; row-- > 0;) {
      for (std::size_t column = 0; column < tile_.width[row + 1]; column += real_lanes) apply(row, column);
    }
    return count_;
  }

 private:
  // ln(factor) spreads over about +-reach / sqrt(length + stiffness), which mixed fastest from 30 to 70
  // rungs.
  static constexpr double reach = 12;
  static constexpr double stiffness = 50;
  static_assert(reach * reach < 4 * stiffness, "factors must be positive");

  HWY_INLINE Truths is_cut(std::size_t cell) const { return load(tile_.factor, cell) > real(0); }

  /// Runs from the last rung to the first, so that a cut knows the length of the block after it.
  HWY_INLINE void cut(double cut_rate, std::size_t row, std::size_t column) {
    const std::size_t cell = row * columns + column;
    const Reals sum = load(tile_.now.q, cell) + load(tile_.now.q, cell + columns);
    const Reals hardness = hn::Abs(load(tile_.step, cell)) * real(cut_rate);
    const Truths cuts =
        hn::And(reaches(tile_, row + 1, column), uniform(tile_, 3 * row, column) * sum < hardness);

    // The factor is as likely as its inverse.
    const Reals length = load(length_, column);
    const Truths is_free = length > real(0);
    const Reals spread = hn::Sqrt(length + real(stiffness));
    const Reals shift = (uniform(tile_, 3 * row + 1, column) - real(0.5)) * real(reach);
    const Reals factor = hn::IfThenElse(is_free, (spread + shift) / (spread - shift), real(1));
    store(hn::IfThenElseZero(cuts, factor), tile_.factor, cell);
    store(hn::IfThenElse(cuts, real(1), hn::IfThenElseZero(is_free, length + real(1))), length_, column);
  }

  HWY_INLINE void propose(std::size_t row, std::size_t column) {
    const std::size_t cell = row * columns + column;
    const Reals scale = hn::IfThenElse(is_cut(cell), load(tile_.factor, cell), load(scale_, column));
    store_momentum(model_, scale * load(tile_.now.q, cell + columns), tile_.proposed, cell + columns);
  }

  /// One over the square of a rung's weight, which for a cut includes its hardness.
  static HWY_INLINE Reals rung_denominator(Truths cuts, Reals step, Reals sum) {
    const Reals softness = hn::IfThenElse(cuts, sum / step, real(1));
    return kernel_denominator(step, sum) * (softness * softness);
  }

  /// The change in the rapidity that the constraint uses up in a rung, if the given ends move.
  HWY_INLINE Reals used_change(std::size_t cell, Truths left_was_moved, Truths left_moves,
                               Truths right_moves) const {
    const auto log_scale = [&](Truths moved, std::size_t at) HWY_ATTR {
      return hn::IfThenElse(moved, load(tile_.proposed.log_scale, at), load(tile_.now.log_scale, at));
    };
    return hn::Abs(log_scale(right_moves, cell + columns) - log_scale(left_moves, cell)) -
           hn::Abs(load(tile_.now.log_scale, cell + columns) - log_scale(left_was_moved, cell));
  }

  /// A propagator's interval makes up for the rung before it, and the last of a block for its cut as well.
  /// Returns the new interval.
  HWY_INLINE Reals absorb_constraint(std::size_t cell, std::size_t column) {
    const Truths cuts = is_cut(cell);
    const Reals change = used_change(cell, hn::FirstN(dr, 0), hn::FirstN(dr, real_lanes), hn::Not(cuts));
    const Reals dy = load(tile_.now.dy, cell) - load(used_, column) - hn::IfThenElseZero(cuts, change);
    store(dy, tile_.proposed.dy, cell);
    store(change, used_, column);
    return dy;
  }

  /// The change in the weights of a propagator and the rung after it, with the next block still at rest.
  HWY_INLINE void weigh_rung(std::size_t row, std::size_t column) {
    const std::size_t cell = row * columns + column;
    const Truths cuts = is_cut(cell);
    const Reals scale = load(scale_, column);
    const Reals left = load(tile_.proposed.q, cell);
    const Reals right =
        hn::IfThenElse(cuts, load(tile_.now.q, cell + columns), load(tile_.proposed.q, cell + columns));
    const Reals step = hn::IfThenElse(cuts, right - left, scale * load(tile_.step, cell));
    store(rung_denominator(cuts, load(tile_.step, cell),
                           load(tile_.now.q, cell) + load(tile_.now.q, cell + columns)),
          old_, column);
    store(rung_denominator(cuts, step, left + right), new_, column);

    Reals measure = scale * scale;  // of q dq
    if (model_.running)
      measure = measure * load(tile_.now.slowing, cell) / load(tile_.proposed.slowing, cell);
    store(load(opening_, column) * (load(old_, column) / load(new_, column)) * (measure * measure),
          squared_ratio_, column);

    const Reals dy = model_.collinear ? absorb_constraint(cell, column) : load(tile_.now.dy, cell);
    const Reals regge =
        load(tile_.now.decay, cell) * load(tile_.now.dy, cell) - load(tile_.proposed.decay, cell) * dy;
    const Truths allowed = hn::And(dy >= real(model_.dy_min), left < real(model_.largest_q));
    store(hn::IfThenElse(allowed, load(log_ratio_, column) + regge, real(-1e300)), log_ratio_, column);
  }

  /// At a cut, Tile::verdict becomes the factor of the block before it if that is accepted, and else 0.
  HWY_INLINE void decide(std::size_t row, std::size_t column) {
    const std::size_t cell = row * columns + column;
    const Truths cuts = is_cut(cell);
    const Reals threshold = hn::IfThenElse(cuts, uniform(tile_, 3 * row + 2, column), real(1));
    const Reals squared_ratio = hn::Max(load(squared_ratio_, column) / (threshold * threshold), real(1e-300));
    const Reals log_ratio = hn::MulAdd(hn::Log(dr, squared_ratio), real(0.5), load(log_ratio_, column));
    const Truths attempted = hn::And(cuts, load(scale_, column) != real(1));
    const Truths accepted = hn::And(attempted, log_ratio > real(0));
    store(hn::IfThenElseZero(accepted, load(scale_, column)), tile_.verdict, cell);
    store(hn::IfThenZeroElse(cuts, log_ratio), log_ratio_, column);
    count_ += {hn::CountTrue(dr, attempted), hn::CountTrue(dr, accepted)};
  }

  /// At a cut, what the next block does to it, now that the fate of the last one is known.
  HWY_INLINE void open_block(std::size_t row, std::size_t column) {
    const std::size_t cell = row * columns + column;
    const Truths cuts = is_cut(cell);
    const Truths moved = load(tile_.verdict, cell) > real(0);
    const Reals left = hn::IfThenElse(moved, load(tile_.proposed.q, cell), load(tile_.now.q, cell));
    const Reals right = load(tile_.proposed.q, cell + columns);
    const Reals before = hn::IfThenElse(moved, load(new_, column), load(old_, column));
    store(hn::IfThenElse(cuts, before / rung_denominator(cuts, right - left, left + right), real(1)),
          opening_, column);
    store_if(cuts, load(tile_.factor, cell), scale_, column);
    if (model_.collinear) store_if(cuts, used_change(cell, moved, moved, cuts), used_, column);
  }

  /// Runs from the last rung to the first, so that a verdict reaches all of its block.
  HWY_INLINE void apply(std::size_t row, std::size_t column) {
    const std::size_t cell = row * columns + column;
    const Truths cuts = is_cut(cell);
    const Truths right_moved = load(accepted_, column) > real(0);
    store_if(cuts, load(tile_.verdict, cell), accepted_, column);
    const Truths left_moves = load(accepted_, column) > real(0);
    adopt_proposal(model_, left_moves, tile_, cell);
    const Reals step = hn::IfThenElse(cuts, load(tile_.now.q, cell + columns) - load(tile_.now.q, cell),
                                      load(accepted_, column) * load(tile_.step, cell));
    store_if(hn::Or(left_moves, right_moved), step, tile_.step, cell);
  }

  // Of the block that each ladder is in.
  RowBuffer length_;     // in propagators; 0 at the fixed end
  RowBuffer scale_;      // its factor
  RowBuffer log_ratio_;  // of the new weight to the old, so far
  RowBuffer accepted_;   // its verdict
  // Of the last rung.
  RowBuffer opening_;    // the squared ratio of weights that a cut leaves to the block after it
  RowBuffer used_;       // the change in the rapidity that it uses up
  RowBuffer old_, new_;  // its denominators
  RowBuffer squared_ratio_;
  const PropagatorModel& model_;
  Tile& tile_;
  MoveCount count_;
};

}  // namespace bfkl::HWY_NAMESPACE::metropolis
HWY_AFTER_NAMESPACE();

#endif
