#include "scan/summary/point_reducer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/portable_math.hpp"
#include "measure/events/jet_summary.hpp"
#include "measure/observables/ladder_tally.hpp"
#include "measure/observables/move_tally.hpp"
#include "measure/observables/signs.hpp"
#include "measure/paper/paper_summary.hpp"
#include "sampler/trials/rounding.hpp"
#include "scan/summary/cross_section.hpp"
#include "scan/summary/point_warnings.hpp"

namespace bfkl {
namespace {

/// From a chain's unit of weight to the sum's.
double weight_scale(const ChainTotals& sum, const ChainTotals& chain) {
  return sum.trials == 0 || chain.log_bound == sum.log_bound ? 1
                                                             : portable::exp(chain.log_bound - sum.log_bound);
}

MaybeEstimate widened(const MaybeEstimate& estimate, double relative, double scale = 0) {
  if (!estimate) return estimate;
  // In units of the larger term, since the squares may be outside the range of a double.
  const double rounding = relative * (std::abs(estimate->value) + scale);
  const double larger = std::max(estimate->error, rounding);
  if (larger == 0) return estimate;
  const double ratio = std::min(estimate->error, rounding) / larger;
  return Estimate{estimate->value, larger * std::sqrt(1 + ratio * ratio)};
}

/// Short ladders have such even weights that the statistical error alone would soon be too small. The
/// rounding is a share of the weights' magnitudes, which do not cancel.
void add_rounding(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                  PointSummary& point) {
  const double sign = std::abs(mean_sign(totals, tallies));
  if (sign == 0) return;
  const double rungs = std::abs(point.estimate("multiplicity").value_or(Estimate{}).value);
  const double rounding = rounding_error(spec.model, spec.Y, totals.log_bound) / sign;
  for (const char* name : {"green", "convolution", "ratio_to_born", "acceptance.sigma", "multiplicity",
                           "cos_phi", "cos_2phi", "cos_3phi"})
    point.set(name, widened(point.estimate(name), rounding));
  point.set("slope", widened(point.estimate("slope"), rounding,
                             rungs / spec.Y));  // a difference of terms of that size
  if (relative_error(spec, totals).value_or(1) < std::numbers::sqrt2 * rounding) {
    point.warnings.push_back(
        fmt::format("rounding, about {:.0e} of {}, is most of its error; more samples will not lower it",
                    rounding, point.main));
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
  if (!mean || !(std::abs(mean->value) > 0)) return std::nullopt;
  if (spec.method == Method::exact)
    mean = widened(mean, rounding_error(spec.model, spec.Y, totals.log_bound));
  return mean->error / std::abs(mean->value);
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

  declare_cross_sections(spec_, point);
  set_cross_section(spec_.model, in_physical_units(totals_.weight, totals_.log_bound), point);
  LadderTally(spec_).summarise(tallies_, point);
  summarise_acceptance(spec_, totals_, point);
  summarise_signs(totals_.accepted, tallies_, point);
  summarise_moves(spec_.sweeps, tallies_, point);
  summarise_paper(spec_, totals_, tallies_, point);
  summarise_jets(spec_, tallies_, point);

  if (spec_.method == Method::exact) add_rounding(spec_, totals_, tallies_, point);
  warn_of_sampling(spec_, totals_, tallies_, point);
  warn_of_model(spec_.model, point);
  return point;
}

}  // namespace bfkl
