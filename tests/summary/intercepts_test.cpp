// The intercept fits, on the solver's cross sections with known noise and on real acceptance ratios.
#include "scan/summary/intercepts.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include "core/random.hpp"
#include "physics/coupling.hpp"
#include "solver/solver.hpp"
#include "support/agreement.hpp"
#include "support/models.hpp"
#include "support/run_point.hpp"

namespace bfkl::test {
namespace {

PointSummary point_with(std::optional<double> alpha_s, double Y, double sigma, double relative_error) {
  PointSummary point;
  point.alpha_s = alpha_s;
  point.Y = Y;
  point.acceptance.emplace().sigma = Estimate{sigma, relative_error * sigma};
  return point;
}

/// exp(0.3 Y) Y^power on Y = 10 ... 80.
std::vector<PointSummary> formula_points(double power) {
  std::vector<PointSummary> points;
  for (int Y = 10; Y <= 80; Y += 10)
    points.push_back(point_with(0.2, Y, std::exp(0.3 * Y) * std::pow(Y, power), 1e-3));
  return points;
}

InterceptSummary fit(const Model& model, const std::vector<PointSummary>& points,
                     const std::optional<FitRange>& range = {}) {
  return fit_intercepts(spec_of(model, 0, 0), points, range).at(0);
}

InterceptSummary sampled_fit(const Model& model, std::initializer_list<double> rapidities,
                             std::uint64_t samples) {
  std::vector<PointSummary> points;
  for (const double Y : rapidities) points.push_back(run_point(spec_of(model, Y, samples)));
  return fit(model, points);
}

void check_covers(const std::optional<InterceptFit>& fit, double exact) {
  REQUIRE(fit);
  CHECK(std::abs(fit->value - exact) <= 3 * fit->error + *fit->systematic);
}

double gaussian(RandomSequence& random) {
  const double radius = std::sqrt(-2 * std::log(random.uniform()));
  return radius * std::cos(2 * std::numbers::pi * random.uniform());
}

/// Fits every stretch of five points, evenly spaced or not, at three levels of noise. Returns how many gave a
/// value. `solved` is on equally spaced Y.
int count_covering_scans(const Model& model, const std::vector<SolvedPoint>& solved, double exact) {
  RandomSequence random({}, Purpose::rungs, 0);
  int fitted = 0;
  for (const std::size_t stride : {1, 2, 4, 8}) {
    for (std::size_t first = 0; first + 4 * stride < solved.size(); ++first) {
      for (const double noise : {1e-5, 5e-4, 1e-2}) {
        std::vector<PointSummary> points;
        for (std::size_t i = first; points.size() < 5; i += stride) {
          const double sigma = solved[i].total->value * (1 + noise * gaussian(random));
          points.push_back(point_with(model.alpha_s, solved[i].Y, sigma, noise));
        }
        INFO("Y from ", points.front().Y, " to ", points.back().Y, ", noise ", noise);
        const InterceptSummary summary = fit(model, points);
        CHECK(summary.warnings.empty() == summary.asymptotic.has_value());
        if (!summary.asymptotic) continue;
        // Among thousands of fits, a few are rightly three errors off.
        CHECK(std::abs(summary.asymptotic->value - exact) <=
              4 * summary.asymptotic->error + *summary.asymptotic->systematic);
        ++fitted;
      }
    }
  }
  return fitted;
}

std::vector<SolvedPoint> solve_up_to(const Model& model, double longest) {
  std::vector<double> rapidities;
  for (int i = 1; i <= 40; ++i) rapidities.push_back(longest * i / 40);
  return solve_points(model, rapidities, {.azimuthal = false});
}

}  // namespace

TEST_CASE("each fit returns the slope of its own form, whatever the coupling would predict") {
  const InterceptFit paper = *fit({}, formula_points(-0.5)).acceptance;
  CHECK(paper.value == doctest::Approx(0.3).epsilon(1e-10));
  CHECK(paper.error == doctest::Approx(1e-3 / std::sqrt(4200.0)).scale(0));
  CHECK(*paper.chi2 < 1e-10);
  CHECK(paper.dof == 6);
  CHECK(fit({}, formula_points(-1.5)).asymptotic->value == doctest::Approx(0.3).epsilon(1e-9));
  CHECK(*fit({}, formula_points(-1.5)).acceptance->chi2 > 1e3);
}

TEST_CASE("a range limits every fit") {
  std::vector<PointSummary> points = formula_points(-1.5);
  points.front().acceptance->sigma->value *= 2;
  points.back().acceptance->sigma->value *= 2;
  const InterceptSummary summary = fit({}, points, FitRange{20, 70});
  CHECK(summary.asymptotic->value == doctest::Approx(0.3).epsilon(1e-9));
  CHECK(summary.acceptance->Y_min == 20);
  CHECK(summary.acceptance->Y_max == 70);
}

TEST_CASE("a scan that is too short gives no fit, and says why") {
  const InterceptSummary two = fit({}, formula_points(-1.5), FitRange{20, 30});
  CHECK(two.acceptance);
  CHECK(!two.asymptotic);
  CHECK(two.warnings.at(0).starts_with("no asymptotic intercept: it needs results at"));
  const InterceptSummary one = fit({}, formula_points(-1.5), FitRange{20, 20});
  CHECK(!one.acceptance);
  CHECK(one.warnings.size() == 2);
}

TEST_SUITE("slow") {
  TEST_CASE("at fixed coupling the asymptotic intercept is null or covers BFKL's, for q/mu up to 500") {
    // Only alpha_s Y matters, so one coupling stands for all.
    for (const auto& ends : {std::pair{0.1, 0.1}, {4.0, 4.0}, {30.0, 30.0}, {1.0, 500.0}, {500.0, 500.0}}) {
      INFO("q/mu = ", ends.first, ", ", ends.second);
      const Model model =
          model_with([&](Model& m) { m.q_a = ends.first * m.mu, m.q_b = ends.second * m.mu; });
      CHECK(count_covering_scans(model, solve_up_to(model, 160), bfkl_intercept(0.1)) > 50);
    }
  }

  TEST_CASE("with a running coupling it is null or covers the spectrum's") {
    for (const double q : {0.2, 2.0, 100.0}) {
      CAPTURE(q);
      const Model model = model_with([&](Model& m) { m.alpha_s = {}, m.q_a = m.q_b = q; });
      CHECK(count_covering_scans(model, solve_up_to(model, 80), 0.5334855) > 50);
    }
  }

  TEST_CASE("acceptance ratios give the intercepts of the paper's scan") {
    const InterceptSummary summary = sampled_fit({}, {10, 20, 30, 40, 50}, 400'000);
    check_agrees("acceptance", Estimate{summary.acceptance->value, summary.acceptance->error}, 0.2375, 5e-5);
    check_covers(summary.asymptotic, 0.2647627);
    CHECK(std::abs(summary.asymptotic->value / 0.2647627 - 1) < 0.01);
  }

  TEST_CASE("acceptance ratios give the running coupling's intercept") {
    const Model model = model_with([](Model& m) { m.alpha_s = {}; });
    const InterceptSummary summary = sampled_fit(model, {20, 30, 40, 50, 60}, 200'000);
    check_covers(summary.asymptotic, 0.5334855);
    CHECK(std::hypot(summary.asymptotic->error, *summary.asymptotic->systematic) < 5e-4);
  }

  TEST_CASE("acceptance ratios give the intercept with a least interval") {
    const Model model = model_with([](Model& m) { m.dy_min = 1; });
    const InterceptSummary summary = sampled_fit(model, {50, 100, 150, 200, 250}, 100'000);
    check_covers(summary.asymptotic, 0.07131933);
    CHECK(*summary.asymptotic->systematic < 1e-3);
  }

  TEST_CASE("acceptance ratios give the constrained intercepts to 2%") {
    for (const auto& row : {std::pair{0.1, 0.1881463}, {0.2, 0.3018366}}) {
      const Model model =
          model_with([&](Model& m) { m.alpha_s = row.first, m.constraint = Constraint::collinear; });
      const InterceptSummary summary = sampled_fit(model, {60, 80, 100, 120, 140, 160}, 30'000);
      check_covers(summary.asymptotic, row.second);
      CHECK(std::abs(summary.asymptotic->value / row.second - 1) < 0.02);
    }
  }
}

}  // namespace bfkl::test
