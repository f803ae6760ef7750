// The stages that spend rapidity: the interval, the ladder's end and the constraint.
#if defined(BFKL_SAMPLING_DRAW_RAPIDITY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_DRAW_RAPIDITY_INL
#undef BFKL_SAMPLING_DRAW_RAPIDITY_INL
#else
#define BFKL_SAMPLING_DRAW_RAPIDITY_INL
#endif

#include <cmath>

#include "sampler/trials/rung-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// Between fixed ends with barely room for a second rung, only a very early first rung leaves that room. Such
/// ladders weigh next to nothing, yet move the slope by more than its error, which is tiny while all others
/// have one rung. So an eighth of the trials take their first interval's uniform number from about that share
/// of its range.
inline bool needs_early_first_rungs(const TrialPoint& point) {
  const double room = point.spare_Y - point.guide->model.least_interval;
  return !point.guide->free_ends && room > 0 && room < point.spare_Y / 64;
}

HWY_NOINLINE void favour_early_first_rungs(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  if (batch.records.rows.size() > 1) return;
  const double room = point.spare_Y - guide.model.least_interval;
  const int bits = std::min(std::ilogb(point.spare_Y / room), 22);
  const Indices leading = hn::Set(di, static_cast<std::int32_t>(~0U << (32 - bits)));
  const Floats early_density = splat((7 + static_cast<float>(1 << bits)) / 8);
  for (std::size_t i = 0; i < size; i += lanes) {
    const Words index = hn::BitCast(dw, load(state.index[i]));
    const Words spare = random_words(batch.stream, Purpose::rungs, batch.first_trial, index, 0).first;
    const auto is_chosen = hn::RebindMask(di, to_uniforms(spare) < splat(0.125F));
    const Indices word = hn::AndNot(hn::IfThenElseZero(is_chosen, leading), load(scratch.words[0][i]));
    const Flags is_early = hn::RebindMask(df, hn::And(word, leading) == hn::Zero(di));
    store(scratch.words[0][i], word);
    store(state.factor[i], load(state.factor[i]) / hn::IfThenElse(is_early, early_density, splat(0.875F)));
  }
}

/// The interval t has the density rate exp(-rate t) / (1 - exp(-rate spare_Y)), and W has exp(-decay t).
HWY_NOINLINE void draw_intervals(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  const CellFinder find(guide.grid);
  Rates decay_rates(guide.rates.decay, guide.rates.first_piece);
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats b = load(state.b[i]);
    const Indices row = find.row(b);
    store(scratch.row[i], row);
    store(scratch.cell[i], find.cell(row, load(state.spare_Y[i])));
    decay_rates.place(i, b);
  }
  PerLadder<float> rates, decays;
  const float* const rate_table = guide.interval_rate.data();
  for (std::size_t i = 0; i < size; i += lanes) {
    fetch(rate_table, &scratch.cell[i], &rates[i]);
    store(decays[i], decay_rates.at(i));
  }

  PerLadder<float> minus_rates;
  PerLadder<float> falls;    // exp(-rate t) - 1
  PerLadder<float> octaves;  // taken out of the factor, to keep it in a float's range
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats difference = hn::Neg(load(rates[i])) - load(decays[i]);
    const Floats minus_rate = hn::IfThenElse(difference == hn::Zero(df), splat(-1e-3F), difference);
    store(minus_rates[i], minus_rate);
    store(falls[i],
          Exponential(hn::Clamp(minus_rate * load(state.spare_Y[i]), splat(-30), splat(60))).less_one());
  }
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats minus_rate = load(minus_rates[i]);
    const Floats whole_fall = load(falls[i]);
    const Floats fall = interval_uniform(scratch, i) * whole_fall;
    const Words octave = octave_bits(load(state.factor[i]));
    const Floats factor = without_octaves(load(state.factor[i]), octave);
    store(falls[i], fall);
    store(octaves[i], hn::ConvertTo(df, hn::BitCast(di, octave)));
    store(state.factor[i], factor * whole_fall / hn::MulAdd(minus_rate, fall, minus_rate));
  }
  PerLadder<float> drawn;
  for (std::size_t i = 0; i < size; i += lanes) store(drawn[i], log_one_plus(load(falls[i])));

  const Floats least = splat(static_cast<float>(guide.model.least_interval));
  const Floats unit = splat(point.rapidity_unit);
  const Floats Y = splat(point.Y);
  float* const intervals = &batch.records.interval[record];
  float* const ys = &batch.records.y[record];
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats spare_Y = load(state.spare_Y[i]);
    const Floats decay = load(decays[i]);
    const Floats interval = hn::Min(load(drawn[i]) / load(minus_rates[i]), spare_Y);
    // One sum: alone, a multiple of ln 2 would be rounded the same way at every rung.
    const Floats gain = hn::MulSub(load(octaves[i]), splat(ln2_per_octave_bit), decay * (interval + least));
    store(state.spare_Y[i], spare_Y - interval);
    store(scratch.spare_Y_remainder[i], (spare_Y - (spare_Y - interval)) - interval);
    store(state.regge[i], hn::MulAdd(decay, interval, load(state.regge[i])));
    store(state.log_weight[i], load(state.log_weight[i]) + gain);
    store(intervals[i], (interval + least) * unit);
    store(ys[i], hn::NegMulAdd(spare_Y - interval + least, unit, Y));
  }
}

/// The spare rapidity less `amount`. A fixed or tiny amount alone would be rounded the same way at every
/// rung; with what the interval's subtraction left over, it is rounded at random.
HWY_INLINE Floats spare_Y_after(const LadderStates& state, const RungScratch& scratch, std::size_t i,
                                Floats amount) {
  return hn::ZeroIfNegative(load(state.spare_Y[i]) - (amount - load(scratch.spare_Y_remainder[i])));
}

/// Chooses between the last rung and another, whose phi has been drawn.
template <bool HasLeastInterval>
HWY_NOINLINE void draw_endings(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  const Floats least = splat(static_cast<float>(guide.model.least_interval));
  const Floats one = splat(1);
  for (std::size_t i = 0; i < size; i += lanes) {
    Floats ending = load(scratch.ending[i]);
    if constexpr (HasLeastInterval) ending = hn::IfThenElse(load(state.spare_Y[i]) < least, one, ending);
    const Flags last = ending_uniform(scratch, i) < ending;
    const Floats share =
        hn::IfThenElse(last, one, load(scratch.phi_per_u[i])) / hn::IfThenElse(last, ending, one - ending);
    store(state.factor[i], load(state.factor[i]) * share);
    store(scratch.ends[i], hn::VecFromMask(df, last));
    if constexpr (HasLeastInterval)
      store(state.spare_Y[i], spare_Y_after(state, scratch, i, hn::IfThenZeroElse(last, least)));
  }
}

/// ln(s / mu), from ln x and mu / q.
HWY_INLINE Floats log_mass(Floats log_x, Floats inverse_q) {
  const Floats smaller = hn::Min(inverse_q, splat(1) / inverse_q);
  return (hn::ZeroIfNegative(log_x) + log_one_plus(smaller * smaller)) * splat(0.5F);
}

/// WayToEnd::detour, which a rung costs. The rung sits in the middle of what it uses up.
HWY_NOINLINE void constrain(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  const Floats cost = splat(static_cast<float>(guide.model.constraint_cost));
  const Floats log_x_end = splat(guide.model.log_x_end);
  const Floats end_mass = log_mass(log_x_end, inverse_q_at(log_x_end));
  const double exact_end_mass = guide.way.mass(0);
  const Floats lowest = splat(static_cast<float>(guide.way.end_masses.lowest - exact_end_mass));
  const Floats highest = splat(static_cast<float>(guide.way.end_masses.highest - exact_end_mass));
  LadderRecords& records = batch.records;
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats next_log_x = load(records.log_x_after[record + i]);
    const Floats here = log_mass(load(records.log_x_before[record + i]), load(state.inverse_q[i])) - end_mass;
    const Floats there = log_mass(next_log_x, inverse_q_at(next_log_x)) - end_mass;
    const Floats half_used = hn::Abs(there - here) * splat(0.5F);
    const Floats outward = hn::Max(there - hn::Max(here, highest), hn::Min(here, lowest) - there);
    const Floats nearest_end = hn::Clamp(here, lowest, highest);
    const Floats among_ends = hn::Abs(hn::Clamp(there, lowest, highest) - nearest_end);
    const Floats detour = hn::MulAdd(hn::ZeroIfNegative(outward), splat(2), among_ends) * cost;
    // A last rung was drawn within reach, whatever floats make of that.
    const Flags too_far = hn::AndNot(hn::MaskFromVec(load(scratch.ends[i])), load(state.spare_Y[i]) < detour);

    store(records.y[record + i], load(records.y[record + i]) - hn::Abs(here - nearest_end) + half_used);
    store(records.interval[record + i],
          load(records.interval[record + i]) + load(state.half_used[i]) + half_used);
    store(state.half_used[i], half_used);
    store(state.detours[i], load(state.detours[i]) + detour);
    store(state.spare_Y[i], spare_Y_after(state, scratch, i, detour));
    store(state.log_weight[i], hn::IfThenElse(too_far, splat(lost), load(state.log_weight[i])));
    store(scratch.ends[i], hn::Or(load(scratch.ends[i]), hn::VecFromMask(df, too_far)));
  }
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
