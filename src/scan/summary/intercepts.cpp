#include "scan/summary/intercepts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "core/portable_math.hpp"
#include "measure/results/goodness.hpp"
#include "scan/intercept/asymptotic.hpp"
#include "scan/intercept/growth_fit.hpp"

namespace bfkl {
namespace {

JudgedFit judged(const InterceptFit& fit) {
  return {fit, fit.chi2 && fit.dof ? describes_data(*fit.chi2, *fit.dof) : std::nullopt};
}

/// The first few of a list that may be very long.
std::string listed(const std::vector<double>& rapidities) {
  constexpr std::size_t most = 8;
  return fmt::format("{}{}", fmt::join(std::span(rapidities).first(std::min(most, rapidities.size())), ", "),
                     rapidities.size() > most ? " and more" : "");
}

/// Collects the fits of one series, and the reasons for those that fail.
class SeriesFits {
 public:
  SeriesFits(const Growth& growth, std::span<const PointSummary> points, const std::optional<FitRange>& range)
      : model_(growth.model), relaxation_(growth.relaxation), whole_scan_(!range) {
    summary_.alpha_s = model_.alpha_s;
    summary_.settings = points.front().settings;
    summary_.mu = model_.mu;
    summary_.bfkl = growth.bfkl;
    summary_.extrapolates = growth.extrapolates;
    summary_.is_pomeron = growth.is_pomeron;
    if (!model_.alpha_s && model_.kernel == KernelKind::ll) summary_.scheme = model_.running.scheme;
    if (!has_intercept(model_)) {
      warn(
          "no intercept: with kernel \"nll\" the cross section oscillates at large Y instead of growing as "
          "exp(Delta Y); \"nll_resummed\" has one");
      return;
    }
    for (const PointSummary& point : points) {
      if (!range || (point.Y >= range->Y_min && point.Y <= range->Y_max)) points_.push_back(&point);
    }
    std::stable_sort(points_.begin(), points_.end(), [](auto* a, auto* b) { return a->Y < b->Y; });
  }

  /// The paper's fit: unweighted, with the power of free diffusion. Its form is not exact, so it needs a
  /// third point to show how far off it is.
  void add_paper_fit(std::optional<JudgedFit> InterceptSummary::*fit, std::string_view name,
                     std::string_view cross_section) {
    if (!has_intercept(model_) || !summary_.is_pomeron) return;
    const std::vector<GrowthPoint> curve = usable_points(name, cross_section, false);
    if (curve.size() < 3) {
      warn(fmt::format("no {} fit: testing it needs results at 3 values of Y{}, and there are {}", name,
                       whole_scan_ ? "" : " within analysis.fit_Y", curve.size()));
    } else if (const std::optional<InterceptFit> found =
                   fit_growth(curve, {.power = -0.5, .weighted = false})) {
      summary_.*fit = judged(*found);
    } else {
      warn(fmt::format("no {} fit: the values of Y are too close together", name));
    }
  }

  void add_asymptotic() {
    if (!has_intercept(model_)) return;
    const Asymptotic found =
        asymptotic_intercept(relaxation_, usable_points("asymptotic", "acceptance.sigma", true),
                             whole_scan_ ? Start::best : Start::first);
    if (found.fit) {
      summary_.asymptotic = judged(*found.fit);
    } else {
      warn("no asymptotic intercept: " + found.why_not);
    }
  }

  const InterceptSummary& summary() const { return summary_; }

 private:
  void warn(std::string warning) { summary_.warnings.push_back(std::move(warning)); }

  /// A negative cross section grows like any other. Where the sign changes, the last one counts.
  std::vector<GrowthPoint> usable_points(std::string_view name, std::string_view cross_section,
                                         bool with_added) {
    constexpr double least_error = 1e-14;  // rounding, which also keeps the weights finite
    std::vector<GrowthPoint> curve;
    std::vector<double> missing;
    double sign = 0;
    for (std::size_t i = points_.size(); i-- > 0;) {
      const PointSummary& point = *points_[i];
      if (point.added && !with_added) continue;
      const Estimate sigma =
          point.unreliable ? Estimate{} : point.estimate(cross_section).value_or(Estimate{});
      if (sign == 0 && sigma.value != 0) sign = std::copysign(1.0, sigma.value);
      const double size = sign * sigma.value;
      if (size > 0 && std::isfinite(size) && std::isfinite(sigma.error)) {
        curve.push_back({point.Y, portable::log(size), std::max(sigma.error / size, least_error)});
      } else {
        missing.push_back(point.Y);
      }
    }
    std::ranges::reverse(curve);
    std::ranges::reverse(missing);
    if (!missing.empty()) {
      warn(fmt::format("the {} fit leaves out Y = {}, where {} is missing, unreliable or of the other sign",
                       name, listed(missing), cross_section));
    }
    return curve;
  }

  Model model_;
  Relaxation relaxation_;
  bool whole_scan_;
  std::vector<const PointSummary*> points_;
  InterceptSummary summary_;
};

}  // namespace

InterceptSummary fit_intercepts(const Growth& growth, std::span<const PointSummary> points,
                                const std::optional<FitRange>& range) {
  SeriesFits fits(growth, points, range);
  fits.add_paper_fit(&InterceptSummary::acceptance, "acceptance", "acceptance.sigma");
  if (!growth.mean_ladder_result.empty())
    fits.add_paper_fit(&InterceptSummary::mean_ladder, "mean_ladder", growth.mean_ladder_result);
  if (growth.extrapolates) fits.add_asymptotic();
  return fits.summary();
}

InterceptSummary fit_solver_points(const Growth& growth, std::span<const PointSummary> points,
                                   const std::optional<FitRange>& range) {
  SeriesFits fits(growth, points, range);
  fits.add_paper_fit(&InterceptSummary::acceptance, "acceptance", points.front().main);
  InterceptSummary summary = fits.summary();
  // Grid errors are not statistical, so there is a verdict but no chi2.
  if (summary.acceptance) {
    summary.acceptance->chi2.reset();
    summary.acceptance->dof.reset();
  }
  return summary;
}

}  // namespace bfkl
