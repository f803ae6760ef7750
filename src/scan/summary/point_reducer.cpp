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
#include "measure/own/own_summary.hpp"
#include "processes/paper/paper_summary.hpp"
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

/// The share of the main result that sampling does not average away. At a collider it is the error of the two
/// tabulated densities, which pull one way, and of the table of the jet vertices.
double error_floor(const PointSpec& spec, const ChainTotals& totals) {
  if (!spec.collider) return rounding_error(spec.model, spec.Y, totals.log_bound);
  const double densities = 2 * spec.collider->tables->relative_error();
  constexpr double vertices = 1e-4;
  return std::sqrt(densities * densities + vertices * vertices);
}

void widen(ResultTable& table, std::initializer_list<const char*> names, double relative) {
  for (const char* name : names) table.set(name, widened(table.estimate(name), relative));
}

/// Short ladders have such even weights that the statistical error alone would soon be too small.
void add_error_floor(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                     PointSummary& point) {
  double floor = error_floor(spec, totals);
  if (spec.collider) {
    widen(point, {"cross_section", "acceptance.sigma"}, floor);
    std::vector<ResultTable> variations = point.rows("variations");
    for (ResultTable& row : variations) widen(row, {"cross_section"}, floor);
    point.set("variations", variations);
  } else {
    // Rounding is a share of the weights' magnitudes, which do not cancel.
    floor /= std::max(std::abs(mean_sign(totals, tallies)), 1e-9);
    const double rungs = std::abs(point.estimate("multiplicity").value_or(Estimate{}).value);
    widen(point,
          {"green", "convolution", "ratio_to_born", "acceptance.sigma", "multiplicity", "cos_phi", "cos_2phi",
           "cos_3phi"},
          floor);
    point.set("slope",
              widened(point.estimate("slope"), floor, rungs / spec.Y));  // a difference of terms of that size
  }
  if (relative_error(spec, totals).value_or(HUGE_VAL) < std::numbers::sqrt2 * floor) {
    point.warnings.push_back(fmt::format(
        "{}, about {:.0e} of {}, is most of its error; more samples will not lower it",
        spec.collider ? "the tabulation of the parton densities" : "rounding", floor, point.main));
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
  if (has_no_room(spec)) return 0;
  MaybeEstimate mean = totals.weight.estimate();
  if (!mean || !(std::abs(mean->value) > 0)) return std::nullopt;
  if (spec.method == Method::exact) mean = widened(mean, error_floor(spec, totals));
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
  PointSummary point;
  point.alpha_s = spec_.model.alpha_s;
  point.alpha_from_pdf = spec_.collider && spec_.collider->alpha_from_pdf;
  point.Y = spec_.Y;
  point.added = added;
  point.chains = chains_;

  declare_cross_sections(spec_, point);
  set_cross_section(spec_.model,
                    has_no_room(spec_) ? Estimate{} : in_physical_units(totals_.weight, totals_.log_bound),
                    point);
  LadderTally(spec_).summarise(tallies_, point);
  summarise_acceptance(spec_, totals_, point);
  summarise_signs(totals_.accepted, tallies_, point);
  summarise_moves(spec_.sweeps, tallies_, point);
  summarise_paper(spec_, totals_, tallies_, point);
  summarise_jets(spec_, tallies_, point);
  summarise_own_observable(spec_, tallies_, point);

  set_scale_band(point);
  if (spec_.method == Method::exact && totals_.weight.aa > 0)
    add_error_floor(spec_, totals_, tallies_, point);
  warn_of_sampling(spec_, totals_, tallies_, point);
  warn_of_model(spec_, point);
  return point;
}

}  // namespace bfkl
