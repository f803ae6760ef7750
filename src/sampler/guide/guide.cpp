#include "sampler/guide/guide.hpp"

#include <tuple>

#include "core/shared_cache.hpp"
#include "sampler/guide/coarse_solution.hpp"
#include "sampler/guide/ending_tables.hpp"
#include "sampler/guide/interval_table.hpp"
#include "sampler/guide/momentum_table.hpp"

namespace bfkl {

Guide::Guide(const ReducedModel& reduced, double horizon, double distortion)
    : model(reduced), rates(reduced), grid(reduced, horizon) {
  const CoarseSolution solution(model, rates, grid);
  const History mass_without_stop = tabulate_intervals(solution, distortion, *this);
  tabulate_endings(solution, mass_without_stop, distortion, *this);
  tabulate_momenta(solution, distortion, *this);
  if (model.free_ends) tabulate_starts(solution, *this);
}

std::shared_ptr<const Guide> shared_guide(const ReducedModel& model, double slack, double distortion) {
  static SharedCache<std::tuple<ReducedModel, double, double>, Guide> cache(8);
  const double horizon = horizon_for(slack);
  return cache.get({model, horizon, distortion}, [&] { return Guide(model, horizon, distortion); });
}

}  // namespace bfkl
