#include "sampler/metropolis/moves.hpp"

#include "core/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sampler/metropolis/moves.cpp"
#include <hwy/foreach_target.h>

#include "sampler/metropolis/move_momentum-inl.hpp"
#include "sampler/metropolis/rescale_blocks-inl.hpp"
#include "sampler/metropolis/share_rapidity-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

void derive_cells(const PropagatorModel& model, Tile& tile) {
  using namespace metropolis;
  for (std::size_t row = 0; row < tile.rows(); ++row) {
    for (std::size_t cell = row * columns; cell < row * columns + tile.width[row]; cell += real_lanes) {
      store_momentum(model, load(tile.now.q, cell), tile.now, cell);
    }
  }
}

MoveCounts sweep_cells(const PropagatorModel& model, const SweepPlan& plan, Tile& tile) {
  MoveCounts counts;
  counts.momentum = metropolis::move_momenta(model, plan, tile);
  counts.block = metropolis::BlockMove(model, tile).run(plan);
  counts.rapidity = metropolis::share_rapidity(model, plan, tile);
  return counts;
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bfkl {

HWY_EXPORT(derive_cells);
HWY_EXPORT(sweep_cells);

void derive_propagators(const PropagatorModel& model, Tile& tile) {
  HWY_DYNAMIC_DISPATCH(derive_cells)(model, tile);
}

MoveCounts sweep_tile(const PropagatorModel& model, const SweepPlan& plan, Tile& tile) {
  return HWY_DYNAMIC_DISPATCH(sweep_cells)(model, plan, tile);
}

}  // namespace bfkl
#endif
