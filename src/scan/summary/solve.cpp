#include "scan/summary/solve.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/assert.hpp"
#include "measure/observables/profile_fits.hpp"
#include "physics/coupling.hpp"
#include "physics/ends.hpp"
#include "processes/collider/collider_solver.hpp"
#include "scan/summary/cross_section.hpp"
#include "scan/summary/point_reducer.hpp"
#include "scan/summary/point_warnings.hpp"
#include "solver/solver.hpp"

namespace bfkl {
namespace {

void set_moments(const SolvedPoint& solved, ResultTable& table) {
  table.set("cos_phi", solved.cos_m_phi[0]);
  table.set("cos_2phi", solved.cos_m_phi[1]);
  table.set("cos_3phi", solved.cos_m_phi[2]);
}

/// The solver fills a part of the table that a sampled point has.
PointSummary to_point_summary(PointSpec spec, const SolvedPoint& solved) {
  const Model& model = spec.model;
  spec.Y = solved.Y;
  spec.method = Method::exact;
  PointSummary point = PointReducer(spec).summary();
  point.clear_values({"Y_low", "Y_high", "variations"});
  point.unreliable = solved.unreliable;
  point.warnings = solved.warnings;
  warn_of_model(spec, point);

  set_cross_section(model, solved.total, point);
  point.set("slope", solved.slope);
  point.set("multiplicity", solved.multiplicity);
  if (solved.multiplicity_sd) point.set("multiplicity_sd", solved.multiplicity_sd->value);
  set_moments(solved, point);
  if (ends_of(model).are_free()) {
    point.set("cos_2phi_over_cos_phi", solved.moment_ratios[0]);
    point.set("cos_3phi_over_cos_phi", solved.moment_ratios[1]);
    point.set("cos_3phi_over_cos_2phi", solved.moment_ratios[2]);
  }
  if (const std::optional<SolvedProfile>& profile = solved.profile) {
    const std::size_t bins = profile->density.size() - 1;
    point.set("profile.y", profile_points(solved.Y, bins));
    point.set("profile.abs_log_q", profile->abs_log_q);
    point.set("profile.density", profile->density);
    point.set("profile.hard_fraction", profile->hard_fraction);
    point.set("profile.multi_regge_fraction", Curve(bins + 1));
    ProfileFitter(solved.Y, bins).fit_solved(point);
  }
  return point;
}

PointSummary solved_collider_point(const PointSpec& spec) {
  const std::vector<SolvedPoint> solved = solve_collider(spec.model, spec.collider.value(), spec.Y);
  PointSummary point = to_point_summary(spec, solved.front());
  std::vector<ResultTable> variations = point.rows("variations");
  for (std::size_t i = 0; i < variations.size(); ++i) {
    variations[i].set("cross_section", solved.at(i + 1).total);
    set_moments(solved[i + 1], variations[i]);
  }
  point.set("variations", variations);
  set_scale_band(point);
  return point;
}

void add_spectrum(const Model& model, InterceptSummary& intercepts) {
  const Estimate intercept = solve_intercept(model);
  InterceptFit& asymptotic = intercepts.asymptotic.emplace(JudgedFit{});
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

PointSummary solved_point(const PointSpec& spec) {
  return spec.collider ? solved_collider_point(spec)
                       : to_point_summary(spec, solve_point(spec.model, spec.Y, {.bins = spec.bins}));
}

Summary solve_scan(const PointSpec& common, const std::vector<std::optional<double>>& alpha_s,
                   const std::vector<double>& Y, const std::optional<FitRange>& range) {
  Summary summary;
  summary.method = "solver";
  if (Y.empty()) return summary;
  PointSpec spec = common;
  Model& model = spec.model;
  for (const std::optional<double>& coupling : alpha_s) {
    model.alpha_s = coupling;
    if (spec.collider) {
      BFKL_ASSERT(Y.size() == 1);  // the bin is that of one point
      spec.Y = Y.front();
      summary.points.push_back(solved_point(spec));
      continue;
    }
    for (const SolvedPoint& solved : solve_points(model, Y, {.bins = common.bins})) {
      summary.points.push_back(to_point_summary(spec, solved));
    }
    summary.intercepts.push_back(fit_solver_points(model, std::span(summary.points).last(Y.size()), range));
    if (has_intercept(model)) add_spectrum(model, summary.intercepts.back());
  }
  return summary;
}

}  // namespace bfkl
