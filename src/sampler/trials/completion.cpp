#include "sampler/trials/completion.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sampler/trials/completion.cpp"
#include <hwy/foreach_target.h>

#include "core/portable_math.hpp"
#include "sampler/trials/azimuths-inl.hpp"
#include "sampler/trials/replay-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// Scratch space, kept so that no batch waits for fresh pages.
struct Workbench {
  LadderTile tile;
  Replay replay;
};

Workbench& workbench() {
  thread_local Workbench bench;
  return bench;
}

template <class Use>
HWY_INLINE void replay_tiles(const ReplayPoint& point, const TrialBatch& batch, const LadderList& list,
                             Use use) {
  auto& [tile, replay] = workbench();
  const std::vector<std::uint32_t> order = longest_first(list);
  replay.collect(batch, list, order);
  for (std::size_t first = 0; first < order.size(); first += lanes) {
    tile.seat(list, order, first);
    replay.fill(point, batch, list, first, tile);
    use(tile);
  }
}

template <class Sink>
void write_tile(LadderTile& tile, const RapidityRule& rule, double mu, const Sink& sink) {
  for (std::size_t lane = 0; rule.collinear && lane < lanes; lane += double_lanes)
    tile.share_out_used(0.5, lane);
  TileTurner(tile, mu).write(sink);
}

void replay_radial(const ReplayPoint& point, const TrialBatch& batch, RadialLadders& ladders) {
  replay_tiles(point, batch, ladders, [&](const LadderTile& tile) HWY_ATTR { tile.store_in(ladders); });
}

template <class Sink, class Ladders>
HWY_INLINE void replay_with_angles(const ReplayPoint& point, const TrialBatch& batch, Ladders& ladders) {
  replay_tiles(point, batch, ladders, [&](LadderTile& tile) HWY_ATTR {
    if (batch.turn.empty()) draw_turns(batch.stream, ladders, tile);
    write_tile(tile, point.rule, point.mu, Sink(tile, ladders));
  });
}

void replay_complete(const ReplayPoint& point, const TrialBatch& batch, CompleteLadders& ladders) {
  replay_with_angles<ColumnSink>(point, batch, ladders);
}

void replay_single(const ReplayPoint& point, const TrialBatch& batch, SingleLadders& ladders) {
  replay_with_angles<ObjectSink>(point, batch, ladders);
}

void complete_radial(const Model& model, const Stream& stream, const RadialLadders& radial,
                     CompleteLadders& ladders) {
  LadderTile& tile = workbench().tile;
  const std::vector<std::uint32_t> order = longest_first(ladders);
  for (std::size_t first = 0; first < order.size(); first += lanes) {
    tile.seat(ladders, order, first);
    tile.load_from(radial);
    draw_turns(stream, ladders, tile);
    write_tile(tile, RapidityRule(model), model.mu, ColumnSink(tile, ladders));
  }
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bfkl {
namespace {

HWY_EXPORT(replay_radial);
HWY_EXPORT(replay_complete);
HWY_EXPORT(replay_single);
HWY_EXPORT(complete_radial);

/// That of a free end is a hair inside, so that rounding cannot turn a momentum out of it.
Range momentum_range(const FreeEnd* end, double fixed_q, double mu) {
  if (end == nullptr) return {fixed_q / mu, fixed_q / mu};
  const double lowest = portable::exp(end->breaks().front() / 2) / mu * (1 + 1e-14);
  return {lowest, std::max(lowest, portable::exp(end->breaks().back() / 2) / mu * (1 - 1e-14))};
}

}  // namespace

ReplayPoint::ReplayPoint(const Model& model, double whole_Y, const TrialPoint& point)
    : rule(model),
      mu(model.mu),
      Y(whole_Y),
      log_x_end(point.guide->model.log_x_end),
      rapidity_unit(point.rapidity_unit) {
  const Ends ends = ends_of(model);
  q_end = ends.q_b / mu;
  first_range = momentum_range(ends.a.get(), ends.q_a, mu);
  last_range = momentum_range(ends.b.get(), ends.q_b, mu);
}

double ReplayPoint::first_momentum(float b) const {
  if (first_range.lowest == first_range.highest) return first_range.lowest;
  return std::clamp(q_end * portable::exp(0.5 * b), first_range.lowest, first_range.highest);
}

void replay(const ReplayPoint& point, const TrialBatch& batch, RadialLadders& ladders) {
  ladders.keep_first(ladders.size());
  if (ladders.size() > 0) HWY_DYNAMIC_DISPATCH(replay_radial)(point, batch, ladders);
}

void replay(const ReplayPoint& point, const TrialBatch& batch, CompleteLadders& ladders) {
  ladders.fit_columns();
  if (ladders.size() > 0) HWY_DYNAMIC_DISPATCH(replay_complete)(point, batch, ladders);
}

void replay(const ReplayPoint& point, const TrialBatch& batch, SingleLadders& ladders) {
  ladders.place.resize(ladders.size());
  ladders.by_length.resize(std::max(ladders.by_length.size(), ladders.size()));
  if (ladders.size() > 0) HWY_DYNAMIC_DISPATCH(replay_single)(point, batch, ladders);
}

void complete_ladders(const Model& model, const Stream& stream, const RadialLadders& radial,
                      std::uint64_t most, CompleteLadders& ladders) {
  static_cast<LadderList&>(ladders) = static_cast<const LadderList&>(radial);
  ladders.list_first(std::min<std::uint64_t>(most, radial.size()));
  ladders.fit_columns();
  HWY_DYNAMIC_DISPATCH(complete_radial)(model, stream, radial, ladders);
}

}  // namespace bfkl
#endif
