#include "scan/summary/intercepts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "scan/intercept/asymptotic.hpp"
#include "scan/intercept/growth_fit.hpp"

namespace bfkl {
namespace {

using CrossSection = MaybeEstimate (*)(const PointSummary&);

MaybeEstimate acceptance_sigma(const PointSummary& point) {
  return point.acceptance ? point.acceptance->sigma : std::nullopt;
}

/// The first few of a list that may be very long.
std::string listed(const std::vector<double>& rapidities) {
  constexpr std::size_t most = 8;
  return fmt::format("{}{}", fmt::join(std::span(rapidities).first(std::min(most, rapidities.size())), ", "),
                     rapidities.size() > most ? " and more" : "");
}

/// Collects the fits of one coupling, and the reasons for those that fail.
class CouplingFits {
 public:
  CouplingFits(std::span<const PointSummary> points, const std::optional<FitRange>& range)
      : whole_scan_(!range) {
    summary_.alpha_s = points.front().alpha_s;
    if (summary_.alpha_s) summary_.bfkl = bfkl_intercept(*summary_.alpha_s);
    for (const PointSummary& point : points) {
      if (!range || (point.Y >= range->Y_min && point.Y <= range->Y_max)) points_.push_back(&point);
    }
    std::stable_sort(points_.begin(), points_.end(), [](auto* a, auto* b) { return a->Y < b->Y; });
    warn_of_unreliable_points();
  }

  /// The paper's fit: unweighted, with the power of free diffusion.
  void add_paper_fit(std::optional<InterceptFit> InterceptSummary::*fit, std::string_view name,
                     CrossSection cross_section) {
    const std::vector<GrowthPoint> curve = usable_points(name, cross_section);
    if (!has_enough(name, curve, 2)) return;
    summary_.*fit = fit_growth(curve, {.power = -0.5, .weighted = false});
    if (!(summary_.*fit)) warn(fmt::format("no {} intercept: the values of Y are too close together", name));
  }

  void add_asymptotic(Model model) {
    model.alpha_s = summary_.alpha_s;
    const std::vector<GrowthPoint> curve = usable_points("asymptotic", acceptance_sigma);
    if (!has_enough("asymptotic", curve, least_asymptotic_points)) return;
    summary_.asymptotic = whole_scan_ ? extrapolate_from_best_start(model, curve) : extrapolate(model, curve);
    if (summary_.asymptotic) return;
    warn(
        fmt::format("no asymptotic intercept: Y = {:g} to {:g} is too short or too noisy to extrapolate; {}, "
                    "or add samples",
                    curve.front().Y, curve.back().Y,
                    whole_scan_ ? "extend scan.Y to larger values" : "move analysis.fit_Y to larger values"));
  }

  const InterceptSummary& summary() const { return summary_; }

 private:
  void warn(std::string warning) { summary_.warnings.push_back(std::move(warning)); }

  void warn_of_unreliable_points() {
    std::vector<double> doubtful;
    for (const PointSummary* point : points_) {
      if (point->unreliable) doubtful.push_back(point->Y);
    }
    if (doubtful.empty()) return;
    warn(fmt::format(
        "the errors at Y = {} are unreliable (see their warnings), and so is a fit that uses them",
        listed(doubtful)));
  }

  std::vector<GrowthPoint> usable_points(std::string_view name, CrossSection cross_section) {
    constexpr double least_error = 1e-14;  // rounding, which also keeps the weights finite
    std::vector<GrowthPoint> curve;
    std::vector<double> missing;
    for (const PointSummary* point : points_) {
      const MaybeEstimate sigma = cross_section(*point);
      if (sigma && sigma->value > 0 && std::isfinite(sigma->value) && std::isfinite(sigma->error)) {
        curve.push_back(
            {point->Y, portable::log(sigma->value), std::max(sigma->error / sigma->value, least_error)});
      } else {
        missing.push_back(point->Y);
      }
    }
    if (!missing.empty() && !curve.empty()) {
      warn(fmt::format("the {} fit leaves out Y = {}, for want of a cross section", name, listed(missing)));
    }
    return curve;
  }

  bool has_enough(std::string_view name, const std::vector<GrowthPoint>& curve, std::size_t needed) {
    if (curve.size() >= needed) return true;
    warn(fmt::format("no {} intercept: it needs results at {} values of Y{}, and has {}", name, needed,
                     whole_scan_ ? "" : " within analysis.fit_Y", curve.size()));
    return false;
  }

  bool whole_scan_;
  std::vector<const PointSummary*> points_;
  InterceptSummary summary_;
};

InterceptSummary fit_coupling(const PointSpec& common, std::span<const PointSummary> points,
                              const std::optional<FitRange>& range) {
  CouplingFits fits(points, range);
  if (common.method == Method::paper) {
    fits.add_paper_fit(&InterceptSummary::acceptance, "acceptance",
                       [](const PointSummary& p) { return p.sigma; });
    fits.add_paper_fit(&InterceptSummary::mean_ladder, "mean_ladder",
                       [](const PointSummary& p) { return p.mean_ladder_sigma; });
  } else {
    fits.add_paper_fit(&InterceptSummary::acceptance, "acceptance", acceptance_sigma);
    fits.add_asymptotic(common.model);
  }
  return fits.summary();
}

}  // namespace

std::vector<InterceptSummary> fit_intercepts(const PointSpec& common, std::span<const PointSummary> points,
                                             const std::optional<FitRange>& range) {
  std::vector<InterceptSummary> intercepts;
  while (!points.empty()) {
    std::size_t count = 1;
    while (count < points.size() && points[count].alpha_s == points.front().alpha_s) ++count;
    intercepts.push_back(fit_coupling(common, points.first(count), range));
    points = points.subspan(count);
  }
  return intercepts;
}

InterceptSummary fit_solver_points(std::span<const PointSummary> points,
                                   const std::optional<FitRange>& range) {
  CouplingFits fits(points, range);
  fits.add_paper_fit(&InterceptSummary::acceptance, "acceptance",
                     [](const PointSummary& p) { return p.green ? p.green : p.ratio_to_born; });
  InterceptSummary summary = fits.summary();
  // Grid errors are not statistical, so chi2 would mean nothing.
  if (summary.acceptance) {
    summary.acceptance->chi2.reset();
    summary.acceptance->dof.reset();
  }
  return summary;
}

}  // namespace bfkl
