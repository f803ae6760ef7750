#include "scan/summary/point_reducer.hpp"

#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"
#include "measure/events/jet_summary.hpp"
#include "measure/observables/ladder_tally.hpp"
#include "measure/observables/move_tally.hpp"
#include "measure/observables/signs.hpp"
#include "measure/own/own_summary.hpp"
#include "processes/list.hpp"
#include "scan/summary/point_warnings.hpp"

namespace bfkl {
namespace {

/// From a chain's unit of weight to the sum's.
double weight_scale(const ChainTotals& sum, const ChainTotals& chain) {
  return sum.trials == 0 || chain.log_bound == sum.log_bound ? 1
                                                             : portable::exp(chain.log_bound - sum.log_bound);
}

/// Every point has the results of all processes, and leaves null those of the others.
void declare_process_results(PointSummary& point) {
  static const std::vector<Result> results = [] {
    std::vector<Result> all;
    for (const Process* process : all_processes()) {
      for (const Result& result : process->results()) {
        if (std::ranges::find(all, result.name, &Result::name) == all.end()) all.push_back(result);
      }
    }
    return all;
  }();
  point.declare(results);
}

}  // namespace

void merge_totals(ChainTotals& sum, const ChainTotals& chain) {
  if (chain.trials == 0) return;
  const double scale = weight_scale(sum, chain);
  if (sum.trials == 0) sum.log_bound = chain.log_bound;
  sum.trials += chain.trials;
  sum.accepted += chain.accepted;
  sum.offered += chain.offered;
  sum.stored += chain.stored;
  sum.weight.merge(chain.weight, scale);
  sum.accepted_weight.merge(chain.accepted_weight, scale);
  sum.weight_fourths += chain.weight_fourths * (scale * scale) * (scale * scale);
}

std::optional<double> relative_error(const PointSpec& spec, const ChainTotals& totals) {
  const Process& process = process_of(spec);
  if (process.has_no_room(spec)) return 0;
  MaybeEstimate mean = totals.weight.estimate();
  if (!mean || !(std::abs(mean->value) > 0)) return std::nullopt;
  mean = widened(mean, process.error_floor(spec, totals));
  return mean->error / std::abs(mean->value);
}

PointReducer::PointReducer(PointSpec spec) : spec_(std::move(spec)) {}

void PointReducer::add(const ChainState& sum, std::uint64_t chains) {
  if (sum.totals.trials == 0) return;
  tallies_.merge(Tallies::unpack(sum.tallies), weight_scale(totals_, sum.totals));
  merge_totals(totals_, sum.totals);
  chains_ += chains;
}

PointSummary PointReducer::summary(bool added) const {
  const Process& process = process_of(spec_);
  PointSummary point;
  point.alpha_s = spec_.model.alpha_s;
  point.alpha_from_pdf = spec_.alpha_from_pdf;
  point.Y = spec_.Y;
  point.added = added;
  point.chains = chains_;

  declare_process_results(point);
  point.main = process.main_result().name;
  point.set(point.main,
            process.has_no_room(spec_) ? Estimate{} : in_physical_units(totals_.weight, totals_.log_bound));
  LadderTally(spec_).summarise(tallies_, point);
  summarise_acceptance(spec_, totals_, point);
  summarise_signs(totals_.accepted, tallies_, point);
  summarise_moves(spec_.sweeps, tallies_, point);
  summarise_jets(spec_, tallies_, point);
  summarise_own_observable(spec_, tallies_, point);

  process.summarise(spec_, totals_, tallies_, point);
  warn_of_sampling(spec_, totals_, tallies_, point);
  if (totals_.weight.aa > 0) explain_nulls(point);
  process.warn_of_model(spec_, point);
  return point;
}

}  // namespace bfkl
