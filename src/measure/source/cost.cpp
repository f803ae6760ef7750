#include "measure/source/cost.hpp"

#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "physics/ends.hpp"

namespace bfkl {
namespace {

constexpr double seconds_per_swept_rung = 20e-9;
constexpr double seconds_per_complete_rung = 7e-9;  // rebuilding it in doubles, with its azimuth
constexpr double seconds_per_member = 100e-9;
constexpr double seconds_per_stored_rung = 15e-9;
constexpr double seconds_per_clustered_rung = 400e-9;
constexpr double nll_rung_factor = 2;
constexpr double angular_rung_factor = 3;  // beyond leading order, a trial with its angles
constexpr double accepted_share = 0.75;    // the bound gives from 2/3 to 0.87

/// Rungs come at about the rate alpha_bar (1 + ln x), and at fixed coupling ln x grows as sqrt(10 alpha_bar
/// Y).
double exact_rungs(const PointSpec& spec) {
  const Model& model = spec.model;
  const Ends ends = ends_of(model);
  const double x = ends.q_a * ends.q_b / (model.mu * model.mu);
  const double end_log_x = portable::log1p(x);
  const double length = alpha_bar(model, model.alpha_s ? 0 : std::sqrt(1 + x)) * spec.Y;
  const double log_x = model.alpha_s ? std::sqrt(end_log_x * end_log_x + 10 * length) : 2 + end_log_x / 3;
  const double free_rungs = length * (1 + log_x) * (model.constraint == Constraint::none ? 1 : 0.5);
  return 0.5 + free_rungs / (1 + 3 * free_rungs * model.dy_min / spec.Y);
}

double exact_seconds(const PointSpec& spec, double rungs) {
  const auto sweeps = static_cast<double>(spec.sweeps);
  const double sweep_seconds = sweeps > 0 ? (sweeps + 1) * seconds_per_swept_rung : 0;
  return (rungs + 2) * static_cast<double>(spec.samples) *
         (seconds_per_rung * (spec.model.kernel == KernelKind::ll ? 1 : nll_rung_factor) +
          accepted_share * sweep_seconds);
}

}  // namespace

ChainCost with_consumers(const PointSpec& spec, ChainCost trials, double accepted, double tallies_by_rung) {
  ChainCost cost = trials;
  cost.stored_ladders = std::min(static_cast<double>(spec.stored_ladders), accepted);
  cost.seconds += cost.rungs * cost.stored_ladders * (seconds_per_complete_rung + seconds_per_stored_rung);
  if (spec.jets) cost.seconds += (cost.rungs + 5) * accepted * seconds_per_clustered_rung;
  const auto members = static_cast<double>(event_format(spec).members.size());
  cost.seconds += accepted * members * seconds_per_member;
  const double longest = 8 + cost.rungs + 14 * std::sqrt(cost.rungs);
  cost.tally_numbers =
      5 * (72 + 4 * (static_cast<double>(spec.bins) + 1) + tallies_by_rung * longest + members);
  return cost;
}

ChainCost radial_cost(const PointSpec& spec) {
  const double rungs = exact_rungs(spec);
  return with_consumers(spec, {rungs, exact_seconds(spec, rungs)},
                        accepted_share * static_cast<double>(spec.samples));
}

ChainCost exact_cost(const PointSpec& spec) {
  ChainCost cost = radial_cost(spec);
  if (spec.model.kernel == KernelKind::ll) return cost;
  const auto samples = static_cast<double>(spec.samples);
  const double for_phi = ends_of(spec.model).are_free() ? samples / 16 : 0;
  cost.seconds += cost.rungs * (for_phi + (spec.jets ? samples : cost.stored_ladders / accepted_share)) *
                  angular_rung_factor * seconds_per_rung;
  return cost;
}

}  // namespace bfkl
