#include "processes/elastic/elastic_trials.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "processes/elastic/elastic_trials.cpp"
#include "core/simd.hpp"

#include <hwy/foreach_target.h>

#include <algorithm>
#include <numbers>

#include "core/portable_math.hpp"
#include "processes/elastic/elastic_rung-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::elastic::HWY_NAMESPACE {

void start_ladders(const Reduced& ladder, const FirstBins& bins, double tau, TrialBatch& batch) {
  Growing& ladders = batch.growing;
  ladders.size = batch.trials.size();
  for (std::size_t i = 0; i < ladders.size; ++i) ladders.index[i] = static_cast<std::uint32_t>(i);
  draw_words(Purpose::ends, 0, batch);
  Column<bool> is_in_peak;
  for (std::size_t i = 0; i < ladders.size; ++i) {
    const FirstBins::Draw draw = bins.draw(to_uniform(ladders.words[0][i]), to_uniform(ladders.words[1][i]),
                                           to_uniform(ladders.words[2][i]));
    ladders.s[i] = draw.height;
    ladders.u[i] = draw.angle;
    ladders.density[i] = draw.density;
    is_in_peak[i] = draw.is_in_peak;
  }
  place_first_propagators(ladders);
  for (std::size_t i = 0; i < ladders.size; ++i) {
    const auto [qx, qy, area] = bins.start_at(ladders.qx[i], ladders.qy[i], is_in_peak[i]);
    ladders.density[i] /= area;
    ladders.factor[i] = ladder.end_factor(ladder.mass_a, qx, qy) / ladders.density[i];
    ladders.qx[i] = (ladders.words[3][i] & 1) != 0 ? ladder.Q - qx : qx;
    ladders.qy[i] = qy;
    ladders.tau[i] = tau;
    ladders.exponent[i] = ladders.regge[i] = ladders.kx[i] = ladders.ky[i] = 0;
    batch.trials[i].u_acceptance = to_uniform(ladders.words[3][i]);
  }
}

HWY_INLINE double cubic_at(const std::array<double, 4>& terms, double t) {
  return terms[0] + t * (terms[1] + t * (terms[2] + t * terms[3]));
}

/// Gives each propagator its interval, which ends at the next rung or at Y, and its Regge factor.
void draw_intervals(const Guide& guide, bool follows_rung, Growing& ladders) {
  for (std::size_t i = 0; i < ladders.size; ++i) {
    const auto near_piece = static_cast<std::uint32_t>(ladders.near_place[i]);
    const auto far_piece = static_cast<std::uint32_t>(ladders.far_place[i]);
    const SideRates& near = guide.sides[near_piece];
    const SideRates& far = guide.sides[far_piece];
    const double near_t = ladders.near_place[i] - near_piece, far_t = ladders.far_place[i] - far_piece;
    if (follows_rung) ladders.factor[i] *= cubic_at(near.coupling, near_t) * cubic_at(far.coupling, far_t);

    const std::size_t cell = guide.cells.rings()[near.ring].cell_at(ladders.bearing[i]);
    const double decay = cubic_at(near.decay, near_t) + cubic_at(far.decay, far_t);
    const double rate = std::max(decay + guide.eras[era_at(ladders.tau[i])].growth[cell], 0.1 * decay);
    const double interval = std::min(ladders.wait[i] / rate, ladders.tau[i]);
    ladders.exponent[i] += (rate - decay) * interval;
    ladders.regge[i] += decay * interval;
    ladders.tau[i] -= interval;
    ladders.wait[i] = interval;
    ladders.rate[i] = rate;
    ladders.piece[i] = near_piece;
    ladders.cell[i] = static_cast<std::uint32_t>(cell);
  }
}

void keep_links(std::size_t place, TrialBatch& batch) {
  const Growing& ladders = batch.growing;
  for (std::size_t i = 0; i < ladders.size; ++i) {
    batch.links.push_back({ladders.index[i], place, ladders.qx[i], ladders.qy[i], ladders.kx[i],
                           ladders.ky[i], ladders.wait[i], ladders.density[i], ladders.rate[i]});
  }
}

/// Takes out the ladders that have reached Y, and fills each gap with the last ladder.
void retire(const Reduced& ladder, std::uint32_t rungs, TrialBatch& batch) {
  Growing& ladders = batch.growing;
  for (std::size_t i = ladders.size; i-- > 0;) {
    if (ladders.tau[i] > 0) continue;
    Trial& trial = batch.trials[ladders.index[i]];
    trial.factor = ladders.factor[i] * ladder.end_factor(ladder.mass_b, ladders.qx[i], ladders.qy[i]);
    trial.exponent = ladders.exponent[i];
    trial.regge = ladders.regge[i];
    trial.rungs = rungs;
    const std::size_t last = --ladders.size;
    const auto move = [&](auto&... columns) { ((columns[i] = columns[last]), ...); };
    move(ladders.index, ladders.qx, ladders.qy, ladders.tau, ladders.factor, ladders.exponent, ladders.regge,
         ladders.rate, ladders.piece, ladders.cell, ladders.words[1], ladders.words[2], ladders.words[3]);
  }
}

/// The tables outgrow the cache, so each loop asks for what the next will read.
void draw_rungs(const Guide& guide, Growing& ladders) {
  Column<const Choices*> tables;
  for (std::size_t i = 0; i < ladders.size; ++i) {
    tables[i] = &guide.sizes_from(ladders.cell[i], era_at(ladders.tau[i]));
    tables[i]->prefetch();
  }
  for (std::size_t i = 0; i < ladders.size; ++i) {
    const SideRates& side = guide.sides[ladders.piece[i]];
    const Choices& sizes = *tables[i];
    const std::size_t bin = sizes.draw(ladders.words[1][i]);
    const Ring& ring = guide.cells.rings()[side.ring];
    const auto [from, width] = ring.bin(bin, side.half_range);
    ladders.s[i] = from + width * to_uniform(ladders.words[3][i]);
    ladders.kind[i] = static_cast<int>(ring.bins[bin].kind);
    ladders.exp_range[i] = side.exp_range;
    ladders.spread[i] = width / (sizes.probability(bin) * ladders.rate[i] * bin_count);
    tables[i] = &guide.turns_from(ladders.cell[i], bin);
    tables[i]->prefetch();
  }
  constexpr int spare = Choices::spare_bits;
  constexpr std::uint32_t mask = (1U << spare) - 1;
  for (std::size_t i = 0; i < ladders.size; ++i) {
    const std::size_t bin = tables[i]->draw(ladders.words[2][i]);
    const std::uint32_t within = (ladders.words[1][i] & mask) << spare | (ladders.words[2][i] & mask);
    ladders.u[i] = (static_cast<double>(bin) + (within + 0.5) / (1U << 2 * spare)) * (2.0 / bin_count) - 1;
    ladders.spread[i] /= tables[i]->probability(bin);
  }
}

void grow(const Guide& guide, const FirstBins& first_bins, double tau, TrialBatch& batch) {
  const double largest_x = portable::exp(max_log_x);
  batch.links.clear();
  start_ladders(guide.ladder, first_bins, tau, batch);
  for (std::uint32_t rungs = 0; batch.growing.size > 0; ++rungs) {
    draw_words(Purpose::rungs, rungs, batch);
    locate(guide.ladder.Q, batch.growing);
    draw_intervals(guide, rungs > 0, batch.growing);
    if (batch.keeps_links) keep_links(rungs, batch);
    retire(guide.ladder, rungs, batch);
    draw_rungs(guide, batch.growing);
    take_rungs(guide.ladder, largest_x, batch.growing);
  }
}

}  // namespace bfkl::elastic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bfkl::elastic {

HWY_EXPORT(grow);

void grow_trials(const Guide& guide, const FirstBins& first_bins, double tau, TrialBatch& batch) {
  HWY_DYNAMIC_DISPATCH(grow)(guide, first_bins, tau, batch);
}

}  // namespace bfkl::elastic
#endif
