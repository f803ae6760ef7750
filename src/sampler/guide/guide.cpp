#include "sampler/guide/guide.hpp"

#include <tuple>

#include "core/portable_math.hpp"
#include "core/shared_cache.hpp"
#include "sampler/guide/coarse_solution.hpp"
#include "sampler/guide/ending_table.hpp"
#include "sampler/guide/interval_table.hpp"
#include "sampler/guide/momentum_table.hpp"

namespace bfkl {
namespace {

std::optional<FreeEndTables> free_end_tables(const ReducedModel& model, const RateTable& rates,
                                             const Grid& grid) {
  if (!model.free_ends) return std::nullopt;
  const Ends ends = ends_of(*model.free_ends);
  const ReducedEnd b(model, ends, ends.b);
  return FreeEndTables{ReducedEnd(model, ends, ends.a), b, LastRungs(model, b, rates, grid), {}};
}

Closing closing_of(const Guide& guide) {
  if (guide.free_ends) return [&](double spare_Y) { return guide.free_ends->last_rungs.weights(spare_Y); };
  const Envelope envelope(guide.model);
  RowValues last_rungs;
  for (const double b : guide.grid.b) last_rungs.push_back(envelope(b + guide.model.log_x_end, -b));
  return [last_rungs, decay = guide.rates.decay_at(0)](double spare_Y) {
    const double survival = portable::exp(-decay * spare_Y);
    RowValues weights = last_rungs;
    for (double& weight : weights) weight *= survival;
    return weights;
  };
}

}  // namespace

Guide::Guide(const ReducedModel& reduced, double horizon, double distortion)
    : model(reduced),
      vertex_depends_on_angle(kernel_of(reduced.couplings)->vertex_depends_on_angle()),
      rates(reduced),
      grid(reduced, horizon),
      free_ends(free_end_tables(model, rates, grid)),
      way(model, free_ends ? free_ends->b.range() : Range{}) {
  const CoarseSolution solution(model, rates, grid, way, closing_of(*this));
  tabulate_intervals(solution, distortion, *this);
  tabulate_endings(solution, distortion, *this);
  tabulate_momenta(solution, distortion, *this);
  if (free_ends) free_ends->psi = solution.psi();
}

std::shared_ptr<const Guide> shared_guide(const ReducedModel& model, double spare_Y, double distortion) {
  // The guides of the azimuthal moments are small, and must not push out the large ones.
  using Cache = SharedCache<std::tuple<ReducedModel, double, double>, Guide>;
  static Cache large(6);
  static Cache small(18);
  const double horizon = horizon_for(spare_Y);
  return (model.target.harmonic == 0 ? large : small).get({model, horizon, distortion}, [&] {
    return Guide(model, horizon, distortion);
  });
}

}  // namespace bfkl
