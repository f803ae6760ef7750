#include "scan/summary/solve.hpp"

#include <fmt/format.h>

#include <cmath>

#include "measure/observables/profile_fits.hpp"
#include "physics/coupling.hpp"
#include "solver/solver.hpp"

namespace bfkl {
namespace {

Profile to_profile(const SolvedProfile& solved, double Y) {
  const std::size_t count = solved.density.size();
  return {profile_points(Y, count - 1), solved.abs_log_q, solved.density, solved.hard_fraction, Curve(count)};
}

PointSummary to_point_summary(const Model& model, const SolvedPoint& solved) {
  PointSummary point;
  point.alpha_s = model.alpha_s;
  point.Y = solved.Y;
  (model.dijet ? point.ratio_to_born : point.green) = solved.total;
  point.slope = solved.slope;
  point.multiplicity = solved.multiplicity;
  if (solved.multiplicity_sd) point.multiplicity_sd = solved.multiplicity_sd->value;
  point.cos_phi = solved.cos_m_phi[0];
  point.cos_2phi = solved.cos_m_phi[1];
  point.cos_3phi = solved.cos_m_phi[2];
  if (model.dijet) {
    point.cos_2phi_over_cos_phi = solved.moment_ratios[0];
    point.cos_3phi_over_cos_phi = solved.moment_ratios[1];
    point.cos_3phi_over_cos_2phi = solved.moment_ratios[2];
  }
  if (solved.profile) {
    point.profile = to_profile(*solved.profile, solved.Y);
    point.fits = ProfileFitter(solved.Y, point.profile->y.size() - 1).fits(*point.profile);
  }
  point.unreliable = solved.unreliable;
  point.warnings = solved.warnings;
  return point;
}

void add_spectrum(const Model& model, InterceptSummary& intercepts) {
  const Estimate intercept = solve_intercept(model);
  InterceptFit& asymptotic = intercepts.asymptotic.emplace();
  asymptotic.value = intercept.value;
  asymptotic.error = intercept.error;
  asymptotic.systematic = 0;
  if (intercept.error > 1e-3 * (std::abs(intercept.value) + alpha_bar(model, 1))) {
    intercepts.warnings.push_back(fmt::format(
        "the solver's two grids differ by {:.2g} on the asymptotic intercept, so its error is unreliable",
        intercept.error));
  }
}

}  // namespace

Summary solve_scan(const PointSpec& common, const std::vector<std::optional<double>>& alpha_s,
                   const std::vector<double>& Y, const std::optional<FitRange>& range) {
  Summary summary;
  summary.method = "solver";
  if (Y.empty()) return summary;
  Model model = common.model;
  for (const std::optional<double>& coupling : alpha_s) {
    model.alpha_s = coupling;
    for (const SolvedPoint& solved : solve_points(model, Y, {.bins = common.bins})) {
      summary.points.push_back(to_point_summary(model, solved));
    }
    summary.intercepts.push_back(fit_solver_points(std::span(summary.points).last(Y.size()), range));
    add_spectrum(model, summary.intercepts.back());
  }
  return summary;
}

}  // namespace bfkl
