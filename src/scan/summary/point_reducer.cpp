#include "scan/summary/point_reducer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/portable_math.hpp"
#include "measure/events/jet_summary.hpp"
#include "measure/observables/ladder_summary.hpp"
#include "measure/paper/paper_summary.hpp"
#include "sampler/trials/rounding.hpp"
#include "scan/summary/point_warnings.hpp"

namespace bfkl {
namespace {

/// From a chain's unit of weight to the sum's.
double weight_scale(const ChainTotals& sum, const ChainTotals& chain) {
  return sum.trials == 0 || chain.log_bound == sum.log_bound ? 1
                                                             : portable::exp(chain.log_bound - sum.log_bound);
}

MaybeEstimate in_physical_units(const RatioSums& weight, double bound) {
  const MaybeEstimate mean = weight.estimate();
  if (!mean || !std::isnormal(bound)) return std::nullopt;
  return Estimate{mean->value * bound, mean->error * bound};
}

void widen(MaybeEstimate& estimate, double relative, double scale = 0) {
  if (!estimate) return;
  // In units of the larger term, since the squares may be outside the range of a double.
  const double rounding = relative * (std::abs(estimate->value) + scale);
  const double larger = std::max(estimate->error, rounding);
  if (larger == 0) return;
  const double ratio = std::min(estimate->error, rounding) / larger;
  estimate->error = larger * std::sqrt(1 + ratio * ratio);
}

/// Short ladders have such even weights that the statistical error alone would soon be too small.
void add_rounding(const PointSpec& spec, const ChainTotals& totals, PointSummary& point) {
  const double rungs = point.multiplicity ? point.multiplicity->value : 0;
  const double rounding = rounding_error(spec.model, spec.Y, totals.log_bound);
  for (MaybeEstimate* estimate : {&point.green, &point.ratio_to_born, &point.acceptance->sigma,
                                  &point.multiplicity, &point.cos_phi, &point.cos_2phi, &point.cos_3phi}) {
    widen(*estimate, rounding);
  }
  widen(point.slope, rounding, rungs / spec.Y);  // it is a difference of two terms of that size
  if (relative_error(spec, totals).value_or(1) < std::numbers::sqrt2 * rounding) {
    point.warnings.push_back(fmt::format(
        "rounding, about {:.0e} of the cross section, is most of its error; more samples will not lower it",
        rounding));
  }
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
  MaybeEstimate mean = totals.weight.estimate();
  if (!mean || !(mean->value > 0)) return std::nullopt;
  if (spec.method == Method::exact) widen(mean, rounding_error(spec.model, spec.Y, totals.log_bound));
  return mean->error / mean->value;
}

PointReducer::PointReducer(const PointSpec& spec) : spec_(spec) {}

void PointReducer::add(const ChainState& chain) {
  if (chain.totals.trials == 0) return;
  tallies_.merge(Tallies::unpack(chain.tallies), weight_scale(totals_, chain.totals));
  merge_totals(totals_, chain.totals);
  ++chains_;
}

PointSummary PointReducer::summary() const {
  PointSummary point;
  point.alpha_s = spec_.model.alpha_s;
  point.Y = spec_.Y;
  point.chains = chains_;

  const double bound = portable::exp(totals_.log_bound);
  const MaybeEstimate main = in_physical_units(totals_.weight, bound);
  AcceptanceSummary acceptance{
      totals_.accepted, totals_.offered, {}, in_physical_units(totals_.accepted_weight, bound)};
  if (spec_.method == Method::paper) {
    point.sigma = main;
  } else {
    (spec_.model.dijet ? point.ratio_to_born : point.green) = main;
    if (chains_ > 0 && std::isnormal(bound)) acceptance.bound = bound;
  }
  point.acceptance = acceptance;

  summarise_ladders(spec_, tallies_, point);
  add_point_warnings(spec_, totals_, tallies_, point);
  if (spec_.method == Method::exact) add_rounding(spec_, totals_, point);
  summarise_jets(spec_, tallies_, point);
  if (spec_.method == Method::paper) summarise_paper(spec_, chains_, totals_, tallies_, point);
  return point;
}

}  // namespace bfkl
