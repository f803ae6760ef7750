// The stages that draw the next momentum, through the variable phi of guide/rung_map.hpp.
#if defined(BFKL_SAMPLING_DRAW_MOMENTUM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_DRAW_MOMENTUM_INL
#undef BFKL_SAMPLING_DRAW_MOMENTUM_INL
#else
#define BFKL_SAMPLING_DRAW_MOMENTUM_INL
#endif

#include "physics/trajectory.hpp"
#include "sampler/trials/rung-inl.hpp"
#include "sampler/trials/turns-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// Jumps in ln x beyond this carry less than e^-35 of the weight.
constexpr float longest_jump = 70;

struct SplinePoint {
  Floats value;
  Floats slope;
};

/// Six times the cubic B-spline between the middle two control points, and a straight line beyond them.
HWY_INLINE SplinePoint sixfold_spline(const Quad& c, Floats position) {
  const Floats t = hn::Clamp(position, hn::Zero(df), splat(1));
  const Floats rise = c.third - c.second;
  const Floats bend = rise - (c.second - c.first);
  const Floats twist = (c.fourth - c.third) - rise - bend;
  const Floats chord = c.third - c.first;
  const Floats slope = hn::MulAdd(hn::MulAdd(twist, t, bend + bend), t, chord) * splat(3);
  const Floats mean_slope = hn::MulAdd(hn::MulAdd(twist, t, bend * splat(3)), t, chord * splat(3));
  const Floats value = hn::MulAdd(mean_slope, t, hn::MulAdd(c.second, splat(6), bend));
  return {hn::MulAdd(position - t, slope, value), slope};
}

/// Reads phi off the cell's spline, as if every ladder went on, and looks up the chance that it ends.
HWY_NOINLINE void draw_phis(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  const CellFinder find(guide.grid);
  PerLadder<float> odds;
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats u = momentum_uniform(scratch, i);
    const Floats logit_per_u = splat(1) / (u * (splat(1) - u));
    store(odds[i], u * u * logit_per_u);
    store(scratch.phi_per_u[i], (logit_per_u + splat(centre_stretch)) * splat(knots_per_unit));
    store(scratch.cell[i], find.cell(load(scratch.row[i]), load(state.spare_Y[i])));
  }

  CubicPieces controls;
  alignas(64) std::array<std::int32_t, 2 * max_batch> fetched;
  const std::int16_t* const quantiles = guide.quantiles.data();
  const auto fetch_controls = [&](std::size_t i)
                                  HWY_ATTR { fetch<4>(quantiles, &controls.entry[i], &fetched[2 * i]); };
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats u = momentum_uniform(scratch, i);
    const Floats stretched = hn::MulAdd(u - splat(0.5F), splat(centre_stretch), log_of(load(odds[i])));
    const Floats knot = hn::MulAdd(stretched, splat(knots_per_unit), splat(quantile_pieces / 2.0F));
    const Indices piece = clamp_index(nearest_index(knot - splat(0.5F)), quantile_pieces);
    static_assert(quantile_controls == 1 << 5);
    store(controls.entry[i], hn::ShiftLeft<5>(load(scratch.cell[i])) + piece);
    store(controls.position[i], knot - hn::ConvertTo(df, piece));
    if (i >= 2 * lanes) fetch_controls(i - 2 * lanes);  // whose places are known by now
  }
  for (std::size_t i = std::max((size + lanes - 1) / lanes * lanes, 2 * lanes) - 2 * lanes; i < size;
       i += lanes)
    fetch_controls(i);

  const float* const endings = guide.ending.data();
  const float unit = guide.quantile_unit * 0x1p-16F / 6;
  const Floats log_x_end = splat(guide.model.log_x_end);
  for (std::size_t i = 0; i < size; i += lanes) {
    fetch(endings, &scratch.cell[i], &scratch.ending[i]);
    const SplinePoint spline = sixfold_spline(unpack_shorts(&fetched[2 * i]), load(controls.position[i]));
    const Floats centre = hn::ZeroIfNegative(load(state.b[i]) + log_x_end);
    const Floats scale = hn::MulAdd(centre, splat(unit / 2), splat(unit * phi_scale_at_mu));
    store(scratch.phi[i], spline.value * scale);
    store(scratch.phi_per_u[i], load(scratch.phi_per_u[i]) * spline.slope * scale);
  }
}

struct Landing {
  Floats from_centre;
  Floats b;
  Floats per_phi;  ///< d ln x' / d phi
};

/// Inverts the rung map without an end peak: from_centre = width sinh(phi).
HWY_INLINE Landing land_freely(Floats exp_phi, Floats centre_b, Floats width) {
  const Floats rising = width * splat(0.5F) * exp_phi;
  const Floats falling = width * splat(0.5F) / exp_phi;
  return {rising - falling, centre_b + (rising - falling), rising + falling};
}

/// With an end peak, the exponential of the map's first term solves a quadratic equation.
HWY_INLINE Landing land_near_end(Floats exp_phi, Floats centre_b, Floats width, Floats end_width) {
  const Floats lead = width + end_width / exp_phi;
  const Floats constant = hn::MulAdd(end_width, exp_phi, width);
  const Floats root = hn::Sqrt(hn::MulAdd(centre_b, centre_b, lead * constant)) + hn::Abs(centre_b);
  const Flags below_end = centre_b < hn::Zero(df);
  const Floats first = hn::IfThenElse(below_end, root, constant) / hn::IfThenElse(below_end, lead, root);
  const Landing from_start = land_freely(first, centre_b, width);
  const Landing from_end = land_freely(exp_phi / first, hn::Zero(df), end_width);
  // The nearer peak gives the landing point without cancellation.
  const Flags near_end = from_end.per_phi < from_start.per_phi;
  return {hn::IfThenElse(near_end, from_end.b - centre_b, from_start.from_centre),
          hn::IfThenElse(near_end, from_end.b, from_start.b),
          from_start.per_phi * from_end.per_phi / (from_start.per_phi + from_end.per_phi)};
}

/// Turns phi into the next momentum. A last rung goes to b = 0, or where it was aimed at a free end.
template <bool FreeEnd>
HWY_NOINLINE void land(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  const Floats log_x_end = splat(guide.model.log_x_end);
  float* const log_xs_before = &batch.records.log_x_before[record];
  float* const log_xs_after = &batch.records.log_x_after[record];
  PerLadder<float> exp_phis;
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats log_x = load(state.b[i]) + log_x_end;
    const Floats phi = load(scratch.phi[i]);
    const Floats unseen = hn::ZeroIfNegative(log_x - splat(far_log_x)) * splat(0.5F);
    const Floats seen = hn::CopySignToAbs(hn::Clamp(hn::Abs(phi) - unseen, hn::Zero(df), splat(45)), phi);
    store(exp_phis[i], Exponential(seen).value());
    store(log_xs_before[i], log_x);
  }

  const bool has_end_peak = !guide.end_width.empty();
  PerLadder<float> end_widths;
  for (std::size_t i = 0; has_end_peak && i < size; i += lanes)
    fetch(guide.end_width.data(), &scratch.cell[i], &end_widths[i]);
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats b = load(state.b[i]);
    const Floats centre_b = hn::Max(b, hn::Neg(log_x_end));
    const Floats width = hn::Min(load(state.inverse_q[i]), splat(1)) * splat(2);
    const Landing to = has_end_peak ? land_near_end(load(exp_phis[i]), centre_b, width, load(end_widths[i]))
                                    : land_freely(load(exp_phis[i]), centre_b, width);
    const Flags last = hn::MaskFromVec(load(scratch.ends[i]));
    const Floats jump = hn::IfThenElse(last, FreeEnd ? load(scratch.end_jump[i]) : hn::Neg(b),
                                       to.from_centre + (centre_b - b));
    const Flags inside =
        hn::And(hn::Abs(jump) < splat(longest_jump), b + jump < splat(max_log_x) - log_x_end);
    const Flags goes_on = hn::AndNot(last, inside);
    const Floats end_b =
        FreeEnd ? hn::IfThenElseZero(hn::And(last, inside), load(scratch.end_b[i])) : hn::Zero(df);
    const Floats next_b = hn::IfThenElse(goes_on, to.b, end_b);

    store(scratch.jump[i], hn::IfThenElseZero(inside, jump));
    store(state.factor[i], load(state.factor[i]) * hn::IfThenElse(goes_on, to.per_phi, splat(1)));
    store(scratch.ends[i], hn::VecFromMask(df, hn::Not(goes_on)));
    store(state.log_weight[i], hn::IfThenElse(inside, load(state.log_weight[i]), splat(lost)));
    store(state.b[i], next_b);
    store(log_xs_after[i], next_b + log_x_end);
  }
}

HWY_NOINLINE void record_even_turns(const Rung& rung) {
  float* const turns = &rung.batch.turn[rung.record];
  for (std::size_t i = 0; i < rung.size; i += lanes)
    store(turns[i], to_turns(drawn_word(rung.scratch, 2, i)));
}

HWY_NOINLINE void record_for_replay(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  for (std::size_t i = 0; i < size; i += lanes) {
    const Flags is_far = load(batch.records.log_x_before[record + i]) > splat(far_log_x);
    store(batch.b_after[record + i], load(state.b[i]));
    store(batch.fine_jump[record + i], hn::IfThenElse(is_far, load(scratch.phi[i]), load(scratch.jump[i])));
  }
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
