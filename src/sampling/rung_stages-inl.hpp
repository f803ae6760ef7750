// The hot loop: one rung for every growing ladder. Each stage is a short loop over arrays, so that the
// processor overlaps many vectors. `factor` collects W over the proposal's density.
#if defined(BFKL_SAMPLING_RUNG_STAGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_RUNG_STAGES_INL
#undef BFKL_SAMPLING_RUNG_STAGES_INL
#else
#define BFKL_SAMPLING_RUNG_STAGES_INL
#endif

#include "core/float_math-inl.hpp"
#include "guide/rung_map.hpp"
#include "model/trajectory.hpp"
#include "sampling/guide_lookup-inl.hpp"
#include "sampling/trial_batch.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// The log weight of a ladder that has left the allowed region.
constexpr float lost = -1e30F;

/// Jumps in ln x beyond this carry less than e^-35 of the weight.
constexpr float longest_jump = 70;

/// mu / q, held constant above far_log_x and where x no longer matters.
HWY_INLINE Floats inverse_q_at(Floats log_x) {
  return Exponential(hn::Clamp(log_x, splat(-40), splat(far_log_x)) * splat(-0.5F)).value();
}

/// ln(s / mu), from ln x and mu / q.
HWY_INLINE Floats log_mass(Floats log_x, Floats inverse_q) {
  const Floats smaller = hn::Min(inverse_q, splat(1) / inverse_q);
  return (hn::ZeroIfNegative(log_x) + log_one_plus(smaller * smaller)) * splat(0.5F);
}

struct Rung {
  const TrialPoint& point;
  const Guide& guide;
  TrialBatch& batch;
  LadderStates& state;
  RungScratch& scratch;
  std::size_t size;    ///< of the growing ladders
  std::size_t record;  ///< where this rung's row of records starts
};

HWY_NOINLINE void draw_uniforms(const Rung& rung, const Stream& stream, std::uint64_t first_trial,
                                std::uint32_t step) {
  const Stream key = stream;
  for (std::size_t i = 0, size = rung.size; i < size; i += lanes) {
    const Words index = hn::BitCast(dw, load(rung.state.index[i]));
    const RandomWords words = random_words(key, Purpose::rungs, first_trial, index, step);
    store(rung.scratch.u_interval[i], to_uniforms(words.first));
    store(rung.scratch.u_ending[i], to_uniforms(words.second));
    store(rung.scratch.u_momentum[i], to_uniforms(words.third));
  }
}

/// The interval t has the density rate exp(-rate t) / (1 - exp(-rate slack)), and W has exp(-decay t).
HWY_NOINLINE void draw_intervals(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  for (std::size_t i = 0; i < size; i += lanes) {
    const Indices row = row_of(guide.grid, load(state.b[i]));
    store(scratch.row[i], row);
    store(scratch.cell[i], cell_of(guide.grid, row, load(state.slack[i])));
  }
  evaluate_rate(guide.rates, guide.rates.decay, state.b, size, scratch);
  fetch<1>(guide.interval_rate, scratch.cell, size, scratch.fetched.data());

  PerLadder<float>& minus_mean = scratch.fetched;
  PerLadder<float>& drawn = scratch.u_interval;  // becomes exp(-rate t) - 1
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats any_rate = load(scratch.fetched[i]) + load(scratch.rate[i]);
    const Floats minus_rate = hn::IfThenElse(any_rate == hn::Zero(df), splat(-1e-3F), hn::Neg(any_rate));
    const Floats lacking =
        Exponential(hn::Clamp(minus_rate * load(state.slack[i]), splat(-30), splat(60))).less_one();
    store(minus_mean[i], splat(1) / minus_rate);
    store(drawn[i], load(scratch.u_interval[i]) * lacking);
    store(scratch.factor[i], lacking);
  }

  const Floats least = splat(static_cast<float>(guide.model.least_interval));
  const Floats unit = splat(point.rapidity_unit);
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats slack = load(state.slack[i]);
    const Floats interval = hn::Min(log_one_plus(load(drawn[i])) * load(minus_mean[i]), slack);
    const Floats decay = load(scratch.rate[i]);
    store(scratch.factor[i], load(scratch.factor[i]) * load(minus_mean[i]) / (load(drawn[i]) + splat(1)));
    store(state.slack[i], slack - interval);
    store(state.regge[i], hn::MulAdd(decay, interval, load(state.regge[i])));
    store(state.log_weight[i], hn::NegMulAdd(decay, interval + least, load(state.log_weight[i])));
    store(batch.records.interval[record + i], (interval + least) * unit);
    store(batch.records.y[record + i], hn::NegMulAdd(slack - interval + least, unit, splat(point.Y)));
  }
}

/// Reads phi off the cell's spline, as if every ladder went on.
HWY_NOINLINE void draw_phis(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  PerLadder<float>& knot_per_u = scratch.u_momentum;
  for (std::size_t i = 0; i < size; i += lanes) {
    const Indices cell = cell_of(guide.grid, load(scratch.row[i]), load(state.slack[i]));
    const Floats u = load(scratch.u_momentum[i]);
    const Floats inverse_spread = splat(1) / (u * (splat(1) - u));
    const Floats logit = log_of(u * u * inverse_spread);
    const Floats knot = hn::MulAdd(hn::MulAdd(u - splat(0.5F), splat(centre_stretch), logit),
                                   splat(knots_per_unit), splat(quantile_pieces / 2.0F));
    const Indices piece = clamp_index(hn::ConvertTo(di, knot), quantile_pieces);
    store(scratch.cell[i], cell);
    store(scratch.entry[i], cell * hn::Set(di, quantile_controls) + piece);
    store(scratch.phi[i], knot - hn::ConvertTo(df, piece));
    store(knot_per_u[i], (inverse_spread + splat(centre_stretch)) * splat(knots_per_unit));
  }
  fetch<4>(guide.quantiles, scratch.entry, size, scratch.quads.data());

  const Floats log_x_end = splat(guide.model.log_x_end);
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats beyond_knot = load(scratch.phi[i]);
    const Floats t = hn::Clamp(beyond_knot, hn::Zero(df), splat(1));
    const Quads c = load_quads(scratch.quads, i);
    // Six times the spline is 6 c2 + bend + t (3 (c3 - c1) + t (3 bend + t twist)).
    const Floats rise = c.third - c.second;
    const Floats bend = rise - (c.second - c.first);
    const Floats twist = (c.fourth - c.third) - rise - bend;
    const Floats chord = c.third - c.first;
    const Floats slope = hn::MulAdd(hn::MulAdd(twist, t, bend + bend), t, chord) * splat(3);
    const Floats curve = hn::MulAdd(hn::MulAdd(twist, t, bend * splat(3)), t, chord * splat(3));
    const Floats value = hn::MulAdd(curve, t, hn::MulAdd(c.second, splat(6), bend));
    const Floats scale = hn::MulAdd(hn::ZeroIfNegative(load(state.b[i]) + log_x_end), splat(1 / 12.0F),
                                    splat(phi_scale_at_mu / 6));
    store(scratch.phi[i], hn::MulAdd(beyond_knot - t, slope, value) * scale);
    store(scratch.phi_per_u[i], slope * scale * load(knot_per_u[i]));
  }
}

/// Chooses between the last rung and another.
HWY_NOINLINE void draw_endings(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  const Floats least = splat(static_cast<float>(guide.model.least_interval));
  const Floats one = splat(1);
  if (!guide.model.free_ends) fetch<1>(guide.ending, scratch.cell, size, scratch.fetched.data());
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats ending = guide.model.free_ends
                              ? hn::Zero(df)
                              : hn::IfThenElse(load(state.slack[i]) < least, one, load(scratch.fetched[i]));
    const Flags last = load(scratch.u_ending[i]) < ending;
    const Floats share =
        hn::IfThenElse(last, one, load(scratch.phi_per_u[i])) / hn::IfThenElse(last, ending, one - ending);
    store(scratch.factor[i], load(scratch.factor[i]) * share);
    store(scratch.ends[i], hn::VecFromMask(df, last));
  }
}

struct Landing {
  Floats from_centre;
  Floats b;
  Floats per_phi;  ///< d ln x' / d phi
};

/// Inverts the rung map without an end peak: from_centre = width sinh(phi).
HWY_INLINE Landing land_freely(Floats exp_phi, Floats centre_b, Floats width) {
  const Floats rising = width * exp_phi * splat(0.5F);
  const Floats falling = width / exp_phi * splat(0.5F);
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

/// Turns phi into the next momentum. A last rung goes to b = 0.
HWY_NOINLINE void land(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  const Floats log_x_end = splat(guide.model.log_x_end);
  if (!guide.end_width.empty()) fetch<1>(guide.end_width, scratch.cell, size, scratch.fetched.data());
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats b = load(state.b[i]);
    const Floats log_x = b + log_x_end;
    const Floats phi = load(scratch.phi[i]);
    const Floats unseen = hn::ZeroIfNegative(log_x - splat(far_log_x)) * splat(0.5F);
    const Floats seen = hn::CopySignToAbs(hn::Clamp(hn::Abs(phi) - unseen, hn::Zero(df), splat(45)), phi);
    const Floats exp_phi = Exponential(seen).value();
    const Floats centre_b = hn::Max(b, hn::Neg(log_x_end));
    const Floats width = hn::Min(load(state.inverse_q[i]), splat(1)) * splat(2);
    const Landing to = guide.end_width.empty()
                           ? land_freely(exp_phi, centre_b, width)
                           : land_near_end(exp_phi, centre_b, width, load(scratch.fetched[i]));

    const Flags last = hn::MaskFromVec(load(scratch.ends[i]));
    const Floats jump = hn::IfThenElse(last, hn::Neg(b), to.from_centre + (centre_b - b));
    const Flags inside = hn::And(hn::Abs(jump) < splat(longest_jump), log_x + jump < splat(max_log_x));
    const Floats next_b = hn::IfThenElseZero(hn::AndNot(last, inside), to.b);

    store(scratch.jump[i], hn::IfThenElseZero(inside, jump));
    store(scratch.factor[i],
          load(scratch.factor[i]) * hn::IfThenElse(hn::AndNot(last, inside), to.per_phi, splat(1)));
    store(scratch.ends[i], hn::VecFromMask(df, hn::Or(last, hn::Not(inside))));
    store(state.log_weight[i], hn::IfThenElse(inside, load(state.log_weight[i]), splat(lost)));
    store(state.b[i], next_b);
    if (batch.replayable) {
      store(batch.b_after[record + i], next_b);
      store(batch.fine_jump[record + i], hn::IfThenElse(unseen > hn::Zero(df), phi, jump));
    }
    store(batch.records.log_x_before[record + i], log_x);
    store(batch.records.log_x_after[record + i], next_b + log_x_end);
  }
}

/// Takes the constraint's detour out of the slack, and moves the rung to the middle of what it uses up.
HWY_NOINLINE void constrain(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  const Floats cost = splat(static_cast<float>(guide.model.constraint_cost));
  const Floats log_x_end = splat(guide.model.log_x_end);
  const Floats end_mass = log_mass(log_x_end, inverse_q_at(log_x_end));
  LadderRecords& records = batch.records;
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats next_log_x = load(records.log_x_after[record + i]);
    const Floats here = log_mass(load(records.log_x_before[record + i]), load(state.inverse_q[i])) - end_mass;
    const Floats there = log_mass(next_log_x, inverse_q_at(next_log_x)) - end_mass;
    const Floats half_used = hn::Abs(there - here) * splat(0.5F);
    const Floats beyond = hn::Max(there - hn::ZeroIfNegative(here), hn::Min(here, hn::Zero(df)) - there);
    const Floats detour = hn::ZeroIfNegative(beyond) * cost * splat(2);
    const Flags too_far = load(state.slack[i]) < detour;

    store(records.y[record + i], load(records.y[record + i]) - hn::Abs(here) + half_used);
    store(records.interval[record + i],
          load(records.interval[record + i]) + load(state.half_used[i]) + half_used);
    store(state.half_used[i], half_used);
    store(state.detours[i], load(state.detours[i]) + detour);
    store(state.slack[i], hn::IfThenZeroElse(too_far, load(state.slack[i]) - detour));
    store(state.log_weight[i], hn::IfThenElse(too_far, splat(lost), load(state.log_weight[i])));
    store(scratch.ends[i], hn::Or(load(scratch.ends[i]), hn::VecFromMask(df, too_far)));
  }
}

HWY_NOINLINE void weigh_by_coupling(const Rung& rung) {
  const RateTable& rates = rung.guide.rates;
  evaluate_rate(rates, rates.coupling, rung.state.b, rung.size, rung.scratch);
  for (std::size_t i = 0; i < rung.size; i += lanes) {
    store(rung.scratch.factor[i], load(rung.scratch.factor[i]) * load(rung.scratch.rate[i]));
  }
}

/// Over azimuth, K is x' d ln x' / sqrt((x - x')^2 + 2 (x + x') + 1), here divided through by the larger x.
HWY_NOINLINE void weigh_by_kernel(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  const Floats least = splat(static_cast<float>(guide.model.least_interval));
  const Floats one = splat(1);
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats jump = load(scratch.jump[i]);
    const Floats next_inverse_q = inverse_q_at(load(batch.records.log_x_after[record + i]));
    const Floats inverse_larger_q = hn::Min(load(state.inverse_q[i]), next_inverse_q);
    const Floats mass = inverse_larger_q * inverse_larger_q;
    const Exponential exponential(hn::Abs(jump) * splat(-0.5F));
    const Floats q_ratio = exponential.value();
    const Floats x_ratio = q_ratio * q_ratio;
    const Floats gap = exponential.less_one() * (q_ratio + one);
    const Floats root = hn::Sqrt(hn::MulAdd(gap, gap, mass * hn::MulAdd(x_ratio + one, splat(2), mass)));
    const Floats kernel = hn::IfThenElse(jump < hn::Zero(df), x_ratio, one) / root;
    const Floats rho = load(state.rho[i]) * (q_ratio + q_ratio) / (one + x_ratio + mass + root);
    const Floats factor = hn::Max(load(scratch.factor[i]) * kernel, splat(2e-38F));

    store(state.inverse_q[i], next_inverse_q);
    store(state.rho[i], hn::IfThenElseZero(rho > splat(1e-25F), rho));  // denormals are slow
    store(state.log_weight[i], load(state.log_weight[i]) + log_of(factor));
    store(state.slack[i], load(state.slack[i]) - hn::AndNot(load(scratch.ends[i]), least));
  }
}

/// Between free ends, a propagator within the cuts may be the last.
HWY_NOINLINE void draw_stops(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  for (std::size_t i = 0; i < size; i += lanes) {
    store(scratch.cell[i], cell_of(guide.grid, row_of(guide.grid, load(state.b[i])), load(state.slack[i])));
  }
  fetch<1>(guide.ending, scratch.cell, size, scratch.fetched.data());
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats b = load(state.b[i]);
    const Flags within = hn::And(b >= hn::Zero(df), b <= splat(guide.model.highest_end));
    const Floats slack = load(state.slack[i]);
    const Floats ending = hn::IfThenElseZero(within, load(scratch.fetched[i]));
    const Flags stops = load(scratch.u_ending[i]) < ending;
    const Floats log_weight =
        load(state.log_weight[i]) - log_of(hn::IfThenElse(stops, ending, splat(1) - ending));
    // Outside the cuts with no rapidity left, to a float's precision, there is no way back.
    const Flags stranded = hn::AndNot(stops, slack < splat(1e-8F * point.slack));
    store(state.log_weight[i], hn::IfThenElse(stranded, splat(lost), log_weight));
    store(scratch.ends[i], hn::Or(load(scratch.ends[i]), hn::VecFromMask(df, hn::Or(stops, stranded))));
  }
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
