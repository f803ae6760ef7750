#include "sampler/trials/trial_batch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sampler/trials/trial_batch.cpp"
#include <hwy/foreach_target.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "sampler/trials/stages-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

void start_ladders(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  for (std::size_t i = 0; i < padded(size); i += lanes) {
    const Indices index = hn::Iota(di, static_cast<std::int32_t>(i));
    const RandomWords words =
        random_words(batch.stream, Purpose::ends, batch.first_trial, hn::BitCast(dw, index), 0);
    store(state.index[i], index);
    store_sequences({words.first, words.second, words.fourth}, state, i);
    store(batch.u_acceptance[i], to_uniforms(words.third));
    store(state.b[i], splat(guide.model.start));
    store(state.spare_Y[i], splat(point.spare_Y));
    for (PerLadder<float>& cosines : state.cosines) store(cosines[i], splat(1));
    for (PerLadder<float>* ones : {&state.factor, &batch.finished.sign}) store((*ones)[i], splat(1));
    for (PerLadder<float>* zeroed :
         {&state.log_weight, &state.regge, &state.half_used, &state.detours, &scratch.ends}) {
      store((*zeroed)[i], hn::Zero(df));
    }
  }
  state.words_drawn = 0;
  if (guide.free_ends) start_at_free_end(rung);
  for (std::size_t i = 0; i < padded(size); i += lanes) {
    const Floats log_x = load(state.b[i]) + splat(guide.model.log_x_end);
    store(batch.first_b[i], load(state.b[i]));
    store(batch.records.first_log_x[i], log_x);
    store(state.inverse_q[i], inverse_q_at(log_x));
  }
}

HWY_INLINE void finish_ladder(const LadderStates& state, std::size_t place, std::uint32_t rungs,
                              TrialBatch& batch) {
  const auto index = static_cast<std::size_t>(state.index[place]);
  batch.records.rungs[index] = static_cast<std::int32_t>(rungs);
  batch.records.cos_phi[index] = state.cosines[0][place];
  batch.finished.b[index] = state.b[place];
  batch.finished.spare_Y[index] = state.spare_Y[place];
  batch.finished.factor[index] = state.factor[place];
  batch.finished.log_weight[index] = state.log_weight[place];
  batch.finished.regge[index] = state.regge[place];
  batch.finished.detours[index] = state.detours[place];
}

HWY_INLINE void move_ladder(LadderStates& state, std::size_t from, std::size_t to) {
  const auto move = [&](auto&... columns) { ((columns[to] = columns[from]), ...); };
  move(state.index, state.sequence[0], state.sequence[1], state.sequence[2], state.b, state.inverse_q,
       state.spare_Y, state.factor, state.log_weight, state.regge, state.cosines[0], state.half_used,
       state.detours);
}

/// Only a vertex that depends on the angle needs the higher cosines.
HWY_INLINE void retire_higher_cosines(std::size_t place, std::size_t last, TrialBatch& batch) {
  const auto index = static_cast<std::size_t>(batch.growing.index[place]);
  auto& cosines = batch.growing.cosines;
  batch.records.cos_2phi[index] = std::exchange(cosines[1][place], cosines[1][last]);
  batch.records.cos_3phi[index] = std::exchange(cosines[2][place], cosines[2][last]);
}

/// Takes out the ladders that have ended, from the last down, and fills each gap with the last ladder.
HWY_NOINLINE void retire(Rung& rung, std::uint32_t rungs) {
  TrialBatch& batch = rung.batch;
  const auto has_ended = [&](std::size_t i) HWY_ATTR { return hn::MaskFromVec(load(batch.scratch.ends[i])); };
  const bool has_higher_cosines = rung.guide.vertex_depends_on_angle && rung.point.with_cosines;
  std::size_t size = rung.size;
  for (std::size_t first = (size + 63) / 64 * 64; first > 0;) {
    first -= 64;
    for (std::uint64_t ended = flagged_bits(first, rung.size, has_ended); ended != 0;
         ended -= std::bit_floor(ended)) {
      const std::size_t place = first + std::bit_width(ended) - 1;
      finish_ladder(batch.growing, place, rungs, batch);
      if (has_higher_cosines) retire_higher_cosines(place, size - 1, batch);
      move_ladder(batch.growing, --size, place);
    }
  }
  rung.size = size;
}

/// Adds the last propagator's Regge factor and, between free ends, its x_end / x.
void close_ladders(const TrialPoint& point, TrialBatch& batch) {
  const Guide& guide = *point.guide;
  LadderRecords& records = batch.records;
  FinishedLadders& state = batch.finished;
  const Floats least = splat(static_cast<float>(guide.model.least_interval));
  Rates decays(guide.rates.decay, guide.rates.first_piece);
  for (std::size_t i = 0; i < records.count; i += lanes) decays.place(i, load(state.b[i]));
  for (std::size_t i = 0; i < records.count; i += lanes) {
    const Floats b = load(state.b[i]);
    const Floats spare_Y = load(state.spare_Y[i]);
    const Floats decay = decays.at(i);
    const Floats gain = hn::NegMulAdd(decay, spare_Y + least, log_of(load(state.factor[i]))) - b;
    const Floats log_weight = load(state.log_weight[i]) + gain;
    const Floats relative = hn::Clamp(log_weight - splat(point.log_unit), splat(-50), splat(60));
    const Floats weight = hn::IfThenElseZero(relative > splat(-50), hn::Exp(df, relative));
    const Floats rungs = hn::ConvertTo(df, load(records.rungs[i]));
    const Floats shared =
        hn::NegMulAdd(rungs - splat(1), least, splat(point.spare_Y)) - load(state.detours[i]);
    const Floats growth = rungs - hn::MulAdd(decay, spare_Y, load(state.regge[i]));

    store(state.log_weight[i], log_weight);
    store(records.weight[i], weight * load(state.sign[i]));
    store(batch.accepted_weight[i], hn::IfThenElseZero(load(batch.u_acceptance[i]) < weight,
                                                       hn::Max(weight, splat(1)) * load(state.sign[i])));
    store(records.slope[i],
          growth / (hn::Max(shared, splat(1e-7F * point.spare_Y)) * splat(point.rapidity_unit)));
  }
}

/// Under the wrapped Cauchy law, the higher moments are powers of the first.
void raise_cosines(LadderRecords& records) {
  for (std::size_t i = 0; i < records.count; i += lanes) {
    const Floats rho = load(records.cos_phi[i]);
    store(records.cos_2phi[i], rho * rho);
    store(records.cos_3phi[i], rho * rho * rho);
  }
}

void open_row(Rung& rung) {
  LadderRecords& records = rung.batch.records;
  // Rows that are not kept overwrite each other, and so stay in the first cache.
  if (records.has_rungs && !records.rows.empty()) rung.record += padded(records.rows.back().size);
  records.rows.push_back({rung.record, rung.size});
  const std::size_t needed = rung.record + padded(rung.size);
  if (records.ladder.size() < needed) {
    records.ladder.resize(needed);
    for (AlignedVector<float>* column : {&records.y, &records.interval, &records.log_x_before,
                                         &records.log_x_after, &rung.batch.b_after, &rung.batch.fine_jump}) {
      column->resize(needed);
    }
    if (rung.guide.model.target.with_angles) rung.batch.turn.resize(needed);
  }
  if (records.has_rungs)
    std::copy_n(rung.state.index.begin(), padded(rung.size), &records.ladder[rung.record]);
}

void grow(const TrialPoint& point, TrialBatch& batch) {
  const std::vector<Stage> stages = stages_for(point, batch.kept);
  Rung rung{point, *point.guide, batch, batch.growing, batch.scratch, batch.records.count, 0};
  start_ladders(rung);
  for (std::uint32_t rungs = 0;; ++rungs) {
    retire(rung, rungs);
    if (rung.size == 0) break;
    open_row(rung);
    for (const Stage stage : stages) stage(rung);
  }
  close_ladders(point, batch);
  if (!point.guide->vertex_depends_on_angle) raise_cosines(batch.records);
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bfkl {

HWY_EXPORT(grow);

void grow_trials(const TrialPoint& point, const Stream& stream, std::uint64_t first_trial, std::size_t count,
                 TrialBatch& batch) {
  LadderRecords& records = batch.records;
  batch.stream = stream;
  batch.first_trial = first_trial;
  records.count = count;
  records.rows.clear();
  records.has_rungs = batch.kept != Kept::ladders;
  records.rungs.resize(max_batch);
  for (AlignedVector<float>* column : {&records.weight, &records.slope, &records.cos_phi, &records.cos_2phi,
                                       &records.cos_3phi, &records.first_log_x}) {
    column->resize(max_batch);
  }
  HWY_DYNAMIC_DISPATCH(grow)(point, batch);
}

}  // namespace bfkl
#endif
