// The move of one momentum. Highway includes this file once an instruction set.
//
// The steps a and b on its two sides keep their sum S. In t = (asinh a - asinh b)/2 the two kernels' peaks,
// da / sqrt((a^2 + 1)(b^2 + 1)), are dt / sqrt(cosh^2 t + S^2/4). The proposal dt / (cosh t + cosh T), with
// e^T = |S| + 2, follows that closely and forgets the old t, so it also swaps a soft rung with a hard one.
#if defined(BFKL_METROPOLIS_MOVE_MOMENTUM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_METROPOLIS_MOVE_MOMENTUM_INL
#undef BFKL_METROPOLIS_MOVE_MOMENTUM_INL
#else
#define BFKL_METROPOLIS_MOVE_MOMENTUM_INL
#endif

#include "sampler/metropolis/tile-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE::metropolis {

/// The move in one row of a tile.
class MomentumMove {
 public:
  MomentumMove(const PropagatorModel& model, Tile& tile, std::size_t row)
      : model_(model), tile_(tile), row_(row), first_(row * columns), width_(tile.width[row + 1]) {}

  HWY_INLINE MoveCount run() {
    for (std::size_t column = 0; column < width_; column += real_lanes) find_range(column);
    for (std::size_t column = 0; column < width_; column += real_lanes) weigh_old_steps(column);
    for (std::size_t column = 0; column < width_; column += real_lanes) draw_power(column);
    for (std::size_t column = 0; column < width_; column += real_lanes) propose_steps(column);
    for (std::size_t column = 0; column < width_; column += real_lanes) {
      store_momentum(model_, load(tile_.proposed.q, first_ + column), tile_.proposed, first_ + column);
    }
    MoveCount count{.attempted = width_};
    for (std::size_t column = 0; column < width_; column += real_lanes) count.accepted += decide(column);
    return count;
  }

 private:
  HWY_INLINE Reals q_before(std::size_t column) const { return load(tile_.now.q, first_ - columns + column); }
  HWY_INLINE Reals q_after(std::size_t column) const { return load(tile_.now.q, first_ + columns + column); }
  HWY_INLINE Reals exp_range(std::size_t column) const { return hn::Abs(load(span_, column)) + real(2); }

  HWY_INLINE void find_range(std::size_t column) {
    // Where the neighbours differ enough, their difference clears the rounding errors that steps have
    // gathered.
    const Reals difference = q_after(column) - q_before(column);
    const Reals steps = load(tile_.step, first_ - columns + column) + load(tile_.step, first_ + column);
    store(hn::IfThenElse(hn::Abs(difference) > q_before(column) * real(0x1p-10), difference, steps), span_,
          column);
    store(hn::Log(dr, exp_range(column)), range_, column);
  }

  /// The weight over the proposal's density, but for the coupling and the Regge factor.
  HWY_INLINE Reals importance(std::size_t column, Reals q, Reals cosh_t, Reals root) const {
    const Reals cosh_range = (exp_range(column) + real(1) / exp_range(column)) * real(0.5);
    const Reals sums = square_plus_one(q + q_before(column)) * square_plus_one(q + q_after(column));
    return (cosh_t + cosh_range) * q / (root * hn::Sqrt(sums));
  }

  HWY_INLINE void weigh_old_steps(std::size_t column) {
    const Reals a = load(tile_.step, first_ - columns + column);
    const Reals b = load(tile_.step, first_ + column);
    // cosh 2t = sqrt((a^2 + 1)(b^2 + 1)) - ab, without the cancellation.
    const Reals large = hn::Sqrt(square_plus_one(a) * square_plus_one(b)) + hn::Abs(a * b);
    const Reals cosh_2t =
        hn::IfThenElse(a * b > real(0), hn::MulAdd(a, a, square_plus_one(b)) / large, large);
    const Reals cosh_squared = (cosh_2t + real(1)) * real(0.5);
    const Reals half_span = load(span_, column) * real(0.5);
    const Reals root = hn::Sqrt(hn::MulAdd(half_span, half_span, cosh_squared));
    store(importance(column, load(tile_.now.q, first_ + column), hn::Sqrt(cosh_squared), root), old_, column);
  }

  HWY_INLINE void draw_power(std::size_t column) {
    store(hn::Exp(dr, real(2) * uniform(tile_, 2 * row_, column) * load(range_, column)), power_, column);
  }

  /// The proposal's inverse distribution function is e^t = sinh(uT) / sinh((1 - u)T).
  HWY_INLINE void propose_steps(std::size_t column) {
    const Reals above = (load(power_, column) - real(1)) * exp_range(column);
    const Reals below = hn::MulSub(exp_range(column), exp_range(column), load(power_, column));
    const Reals cosh_t = (above / below + below / above) * real(0.5);
    const Reals sinh_t = (above / below - below / above) * real(0.5);
    const Reals half_span = load(span_, column) * real(0.5);
    const Reals root = hn::Sqrt(hn::MulAdd(half_span, half_span, cosh_t * cosh_t));

    // The steps are S/2 +- root tanh t. The smaller would cancel, so it comes from their product.
    const Reals sech_t = real(1) / cosh_t;
    const Reals larger = half_span + hn::CopySign(root * sinh_t * sech_t, half_span);
    const Reals smaller = (half_span * sech_t - sinh_t) * hn::MulAdd(half_span, sech_t, sinh_t) / larger;
    const Truths larger_first = larger * sinh_t > real(0);
    store(hn::IfThenElse(larger_first, larger, smaller), step_before_, column);
    store(hn::IfThenElse(larger_first, smaller, larger), step_after_, column);

    const Reals q = hn::IfThenElse(larger_first, q_after(column) - smaller, q_before(column) + smaller);
    const Truths allowed = hn::And(q > real(0), q < real(model_.largest_q));
    store(hn::IfThenElse(allowed, q, real(1)), tile_.proposed.q, first_ + column);
    store(hn::IfThenElseZero(allowed, importance(column, q, cosh_t, root)), new_, column);
  }

  /// The rapidity that the constraint uses up in the two rungs.
  HWY_INLINE Reals used_rapidity(const PropagatorCells& cells, std::size_t cell) const {
    return hn::Abs(load(cells.log_scale, cell) - load(tile_.now.log_scale, cell - columns)) +
           hn::Abs(load(cells.log_scale, cell) - load(tile_.now.log_scale, cell + columns));
  }

  HWY_INLINE std::size_t decide(std::size_t column) {
    const std::size_t cell = first_ + column;
    Truths accepted = reaches(tile_, row_ + 1, column);
    Reals dy = load(tile_.now.dy, cell);
    if (model_.collinear) {
      dy = dy + (used_rapidity(tile_.now, cell) - used_rapidity(tile_.proposed, cell));
      store(dy, tile_.proposed.dy, cell);
      accepted = hn::And(accepted, dy >= real(model_.dy_min));
    }
    const Reals exponent =
        load(tile_.now.decay, cell) * load(tile_.now.dy, cell) - load(tile_.proposed.decay, cell) * dy;
    Reals new_weight = load(new_, column) * hn::Exp(dr, hn::Min(exponent, real(600)));
    Reals threshold = load(old_, column) * uniform(tile_, 2 * row_ + 1, column);
    if (model_.running) {
      new_weight = new_weight * load(tile_.now.slowing, cell);
      threshold = threshold * load(tile_.proposed.slowing, cell);
    }
    accepted = hn::And(accepted, new_weight > threshold);
    adopt_proposal(model_, accepted, tile_, cell);
    store_if(accepted, load(step_before_, column), tile_.step, cell - columns);
    store_if(accepted, load(step_after_, column), tile_.step, cell);
    return hn::CountTrue(dr, accepted);
  }

  RowBuffer span_;   // S
  RowBuffer range_;  // T
  RowBuffer power_;  // exp(2uT), for a uniform u
  RowBuffer step_before_, step_after_;
  RowBuffer old_, new_;  // importances
  const PropagatorModel& model_;
  Tile& tile_;
  std::size_t row_, first_, width_;
};

inline MoveCount move_momenta(const PropagatorModel& model, const SweepPlan& plan, Tile& tile) {
  draw_numbers(plan, Move::momentum, 2, tile);
  MoveCount count;
  for (std::size_t row = 1; row + 1 < tile.rows(); ++row) count += MomentumMove(model, tile, row).run();
  return count;
}

}  // namespace bfkl::HWY_NAMESPACE::metropolis
HWY_AFTER_NAMESPACE();

#endif
