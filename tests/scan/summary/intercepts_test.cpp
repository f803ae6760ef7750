// Which points the intercept fits take, and what they say of themselves.
#include "scan/summary/intercepts.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "scan/input/reader.hpp"
#include "scan/summary/solve.hpp"
#include "support/agreement.hpp"
#include "support/models.hpp"
#include "support/run_point.hpp"

namespace bfkl::test {
namespace {

void set_sigma(PointSummary& point, double sigma) {
  point.set("acceptance.sigma", Estimate{sigma, 1e-3 * std::abs(sigma)});
}

void scale_sigma(PointSummary& point, double factor) {
  set_sigma(point, factor * point.estimate("acceptance.sigma")->value);
}

/// exp(0.3 Y) Y^power on Y = 10 ... 80.
std::vector<PointSummary> formula_points(double power) {
  std::vector<PointSummary> points;
  for (int Y = 10; Y <= 80; Y += 10) {
    points.push_back(PointReducer(spec_of(model_with([](Model& m) { m.alpha_s = 0.2; }), Y, 0)).summary());
    set_sigma(points.back(), std::exp(0.3 * Y) * std::pow(Y, power));
  }
  return points;
}

InterceptSummary fit(const Model& model, const std::vector<PointSummary>& points,
                     const std::optional<FitRange>& range = {}) {
  PointSpec spec = spec_of(model, 0, 0);
  spec.model.alpha_s = points.front().alpha_s;
  return fit_intercepts(process_of(spec).growth(spec).value(), points, range);
}

}  // namespace

TEST_CASE("each fit returns the slope of its own form, whatever the coupling would predict") {
  const JudgedFit paper = *fit({}, formula_points(-0.5)).acceptance;
  CHECK(paper.value == doctest::Approx(0.3).epsilon(1e-10));
  CHECK(paper.error == doctest::Approx(1e-3 / std::sqrt(4200.0)).scale(0));
  CHECK(*paper.chi2 < 1e-10);
  CHECK(paper.dof == 6);
  CHECK(paper.describes_data == true);
  CHECK(fit({}, formula_points(-1.5)).acceptance->describes_data == false);
  CHECK(fit({}, formula_points(-1.5)).asymptotic->value == doctest::Approx(0.3).epsilon(1e-9));
  CHECK(*fit({}, formula_points(-1.5)).acceptance->chi2 > 1e3);
}

TEST_CASE("a range limits every fit") {
  std::vector<PointSummary> points = formula_points(-1.5);
  scale_sigma(points.front(), 2);
  scale_sigma(points.back(), 2);
  const InterceptSummary summary = fit({}, points, FitRange{20, 70});
  CHECK(summary.asymptotic->value == doctest::Approx(0.3).epsilon(1e-9));
  CHECK(summary.acceptance->Y_min == 20);
  CHECK(summary.acceptance->Y_max == 70);
}

TEST_CASE("a scan that is too short gives no fit, and says why") {
  const InterceptSummary two = fit({}, formula_points(-1.5), FitRange{20, 30});
  CHECK((!two.acceptance && !two.asymptotic));
  CHECK(two.warnings.at(0).starts_with("no acceptance fit: testing it needs results at 3 values of Y"));
  CHECK(two.warnings.at(1).starts_with("no asymptotic intercept: "));
  CHECK(fit({}, formula_points(-1.5), FitRange{20, 40}).acceptance.value().describes_data == false);
  const InterceptSummary one = fit({}, formula_points(-1.5), FitRange{20, 20});
  CHECK(!one.acceptance);
  CHECK(one.warnings.size() == 2);
}

TEST_CASE("the paper's fit leaves out added points, and the asymptotic one takes them") {
  std::vector<PointSummary> points = formula_points(-1.5);
  for (PointSummary& point : points) point.added = point.Y > 30;
  const InterceptSummary summary = fit({}, points);
  CHECK(summary.acceptance.value().Y_max == 30);
  CHECK(summary.asymptotic.value().Y_max == 80);
}

TEST_CASE("a negative cross section has the intercept of its magnitude") {
  std::vector<PointSummary> points = formula_points(-0.5);
  for (PointSummary& point : points) scale_sigma(point, point.Y > 10 ? -1 : 5);
  const InterceptSummary summary = fit({}, points);
  CHECK(summary.acceptance.value().value == doctest::Approx(0.3).epsilon(1e-10));
  CHECK(summary.warnings.at(0).starts_with("the acceptance fit leaves out Y = 10,"));
}

TEST_CASE("no fit takes a point whose error is unreliable") {
  std::vector<PointSummary> points = formula_points(-1.5);
  scale_sigma(points.back(), 2);
  points.back().unreliable = true;
  const InterceptSummary summary = fit({}, points);
  CHECK((summary.acceptance.value().Y_max == 70 && summary.asymptotic.value().Y_max == 70));
  CHECK(summary.warnings.at(0).starts_with("the acceptance fit leaves out Y = 80,"));
}

TEST_CASE("kernel nll has no intercept, and says why") {
  const InterceptSummary summary =
      fit(model_with([](Model& m) { m.kernel = KernelKind::nll; }), formula_points(-1.5));
  CHECK((!summary.asymptotic && !summary.acceptance && summary.warnings.size() == 1));
  CHECK(summary.warnings.at(0).find("oscillates") != std::string::npos);
}

TEST_CASE("a running coupling's intercept names its mu and scheme") {
  const Model model = model_with([](Model& m) { m.mu = 0.7, m.running.scheme = Scheme::local; });
  std::vector<PointSummary> points = formula_points(0);
  CHECK(!fit(model, points).scheme);
  for (PointSummary& point : points) point.alpha_s.reset();
  CHECK(fit(model, points).scheme == Scheme::local);
  CHECK(fit(model, points).mu == 0.7);
}

TEST_SUITE("slow") {
  TEST_CASE(
      "the paper's fit gives the same from acceptance ratios as from the solver, and describes neither") {
    const std::vector<double> rapidities{10, 20, 30, 40, 50};
    std::vector<PointSummary> points;
    points.reserve(rapidities.size());
    for (const double Y : rapidities) points.push_back(run_point(spec_of({}, Y, 400'000)));
    const JudgedFit sampled = fit({}, points).acceptance.value();
    const Config config =
        parse_input("[scan]\nalpha_s = 0.1\nY = [10, 20, 30, 40, 50]", "a.toml", {}, InputUse::solving);
    const JudgedFit solved = solve(config).summary.intercepts.at(0).acceptance.value();
    CHECK(solved.value == doctest::Approx(0.2375).epsilon(2e-4).scale(0));
    check_agrees("acceptance", Estimate{sampled.value, sampled.error}, solved.value);
    CHECK((sampled.describes_data == false && solved.describes_data == false && !solved.chi2));
  }
}

}  // namespace bfkl::test
