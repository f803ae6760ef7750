#include "processes/ladder/ladder_solver.hpp"

#include "measure/observables/histogram_tally.hpp"
#include "measure/observables/profile_fits.hpp"
#include "physics/ends.hpp"
#include "processes/ladder/ladder_process.hpp"

namespace bfkl {

void set_solved_moments(const SolvedPoint& solved, ResultTable& table) {
  table.set("cos_phi", solved.cos_m_phi[0]);
  table.set("cos_2phi", solved.cos_m_phi[1]);
  table.set("cos_3phi", solved.cos_m_phi[2]);
}

void set_solved_results(const Model& model, const SolvedPoint& solved, PointSummary& point) {
  point.unreliable = solved.unreliable;
  point.warnings = solved.warnings;
  point.set(point.main, solved.total);
  point.set("slope", solved.slope);
  point.set("multiplicity", solved.multiplicity);
  if (solved.multiplicity_sd) point.set("multiplicity_sd", solved.multiplicity_sd->value);
  set_solved_moments(solved, point);
  if (ends_of(model).are_free()) {
    point.set("cos_2phi_over_cos_phi", solved.moment_ratios[0]);
    point.set("cos_3phi_over_cos_phi", solved.moment_ratios[1]);
    point.set("cos_3phi_over_cos_2phi", solved.moment_ratios[2]);
  }
  if (const std::optional<SolvedProfile>& profile = solved.profile) {
    const std::size_t bins = profile->density.size() - 1;
    point.set("profile.y", equal_edges(0, solved.Y, bins));
    point.set("profile.abs_log_q", profile->abs_log_q);
    point.set("profile.density", profile->density);
    point.set("profile.hard_fraction", profile->hard_fraction);
    point.set("profile.multi_regge_fraction", Curve(bins + 1));
    ProfileFitter(solved.Y, bins).fit_solved(point);
  }
}

/// One solution serves every Y.
void LadderProcess::solve(std::span<const PointSpec> series, std::span<PointSummary> points) const {
  std::vector<double> rapidities(series.size());
  std::ranges::transform(series, rapidities.begin(), &PointSpec::Y);
  const Model& model = series.front().model;
  const std::vector<SolvedPoint> solved = solve_points(model, rapidities, {.bins = series.front().bins});
  for (std::size_t i = 0; i < points.size(); ++i) set_solved_results(model, solved[i], points[i]);
}

Estimate LadderProcess::solve_intercept(const PointSpec& spec) const {
  return bfkl::solve_intercept(spec.model);
}

}  // namespace bfkl
