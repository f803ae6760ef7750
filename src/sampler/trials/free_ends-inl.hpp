// The stages of free ends. Each ladder passes them once, so they go lane by lane, in doubles.
#if defined(BFKL_SAMPLING_FREE_ENDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_FREE_ENDS_INL
#undef BFKL_SAMPLING_FREE_ENDS_INL
#else
#define BFKL_SAMPLING_FREE_ENDS_INL
#endif

#include <bit>
#include <cmath>
#include <span>

#include "sampler/trials/rung-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// Multiplies the weight of the ladder at `place` by a number of any size and sign.
inline void weigh_ladder(const Rung& rung, std::size_t place, double factor) {
  if (factor < 0) flip_sign(rung, place);
  const double size = std::abs(factor);
  if (size > 1e-6 && size < 1e6) {
    rung.state.factor[place] *= static_cast<float>(size);
  } else {
    rung.state.log_weight[place] += size > 0 ? static_cast<float>(portable::log(size)) : lost;
  }
}

inline double impact_factor(const Rung& rung, const ReducedEnd& end, double b) {
  return rung.point.weighs_ends ? end.at(b) : 1;
}

/// The measure is d ln x of the first propagator. A ladder without rungs ends at once.
inline void start_at_free_end(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  draw_words<3>(rung);
  std::array<FirstPropagators::Draw, max_batch> draws;
  for (std::size_t i = 0; i < size; ++i) {
    const auto word = [&](std::size_t which) {
      return static_cast<std::uint32_t>(rung.scratch.words[which][i]);
    };
    draws[i] = point.first_propagators->draw({word(0), word(1), word(2)});
  }
  for (std::size_t i = 0; i < size; ++i) {
    const auto [has_rungs, b, per_u] = draws[i];
    state.b[i] = static_cast<float>(b);
    weigh_ladder(rung, i,
                 per_u * impact_factor(rung, guide.free_ends->a, b) *
                     (has_rungs ? 1 : impact_factor(rung, guide.free_ends->b, b)));
    const bool is_charged = has_rungs && guide.model.constraint_cost > 0;
    const double spent =
        batch.shortfall[i] / point.rapidity_unit + (is_charged ? guide.way.direct(guide.way.mass(b)) : 0);
    const double spare_Y = point.spare_Y - spent + (has_rungs ? 0 : guide.model.least_interval);
    state.detours[i] = static_cast<float>(spent);
    state.spare_Y[i] = static_cast<float>(std::max(spare_Y, 0.0));
    if (is_charged && spare_Y < 0) state.log_weight[i] = lost;
    if (!has_rungs || spare_Y < 0) scratch.ends[i] = std::bit_cast<float>(~0U);
  }
}

inline void draw_last_rungs(const Rung& rung, std::span<const std::size_t> places) {
  RungScratch& scratch = rung.scratch;
  std::array<LastRungs::Start, LastRungs::most_at_once> starts;
  std::array<LastRungs::Draw, LastRungs::most_at_once> draws;
  for (std::size_t j = 0; const std::size_t i : places) {
    const RandomBlock random =
        random_block(rung.batch.stream, Purpose::ends,
                     rung.batch.first_trial + static_cast<std::uint64_t>(rung.state.index[i]), 1);
    starts[j++] = {rung.state.b[i], static_cast<std::size_t>(scratch.row[i]), rung.state.spare_Y[i],
                   to_uniform(random[0]), to_uniform(random[1])};
  }
  rung.guide.free_ends->last_rungs.draw(std::span(starts).first(places.size()), draws);
  for (std::size_t j = 0; const std::size_t i : places) {
    const auto [b, phi, per_u] = draws[j++];
    scratch.end_b[i] = static_cast<float>(b);
    scratch.end_jump[i] = static_cast<float>(b - rung.state.b[i]);
    scratch.phi[i] = static_cast<float>(phi);
    weigh_ladder(rung, i, per_u * impact_factor(rung, rung.guide.free_ends->b, b));
  }
}

/// Tells `land` where the last rungs go.
HWY_NOINLINE void aim_at_free_end(const Rung& rung) {
  const auto is_last = [&](std::size_t i) HWY_ATTR { return hn::MaskFromVec(load(rung.scratch.ends[i])); };
  std::array<std::size_t, max_batch> places;
  std::size_t count = 0;
  for_each_flagged(rung.size, is_last, [&](std::size_t i) HWY_ATTR { places[count++] = i; });
  for (std::size_t first = 0; first < count; first += LastRungs::most_at_once)
    draw_last_rungs(rung, std::span(places).subspan(first, std::min(LastRungs::most_at_once, count - first)));
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
