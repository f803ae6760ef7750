// The asymptotic intercept, on formulas and on the solver's cross sections with known noise.
#include "scan/intercept/asymptotic.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "physics/relaxation.hpp"
#include "scan/intercept/bracket.hpp"
#include "scan/intercept/crossover.hpp"
#include "scan/intercept/curves.hpp"
#include "solver/solver.hpp"
#include "support/models.hpp"

namespace bfkl::test {
namespace {

/// Each is 1.3 times the one before it, and the last is the longest allowed.
std::vector<double> geometric_rapidities(const Model& model, int count) {
  std::vector<double> rapidities;
  for (int i = count; i-- > 0;) rapidities.push_back(longest_Y(model) * std::pow(1.3, -i));
  return rapidities;
}

/// Fits stretches of 3 to 5 of the `exact` points, narrow and wide, at three levels of noise. Returns how
/// many gave a value.
int count_covering_fits(const Model& model, const std::vector<GrowthPoint>& exact, double intercept) {
  RandomSequence random({}, Purpose::rungs, 0);
  int fitted = 0;
  const auto check_stretch = [&](std::size_t first, std::size_t stride, std::size_t count, double noise) {
    std::vector<GrowthPoint> points;
    for (std::size_t i = first; points.size() < count && i < exact.size(); i += stride) {
      points.push_back({exact[i].Y, exact[i].log_sigma + noise * gaussian(random), noise});
    }
    const Asymptotic found =
        asymptotic_intercept(relaxation_of(model), points, count == 4 ? Start::first : Start::best);
    INFO("Y from ", points.front().Y, " to ", points.back().Y, ", noise ", noise);
    CHECK(found.why_not.empty() == found.fit.has_value());
    if (!found.fit) return;
    // Among thousands of fits, a few are rightly three errors off.
    CHECK(std::abs(found.fit->value - intercept) <= 4 * found.fit->error + found.fit->systematic.value());
    ++fitted;
  };
  for (std::size_t first = 0; first < exact.size(); ++first) {
    for (const std::size_t stride : {1, 3}) {
      check_stretch(first, stride, 3, 1e-6);
      check_stretch(first, stride, 4, 1e-6);
      check_stretch(first, stride, 5, 1e-3);
      check_stretch(first, stride, 4, 1e-2);
    }
  }
  return fitted;
}

int count_covering_solver_fits(const Model& model) {
  std::vector<GrowthPoint> exact;
  for (const SolvedPoint& point :
       solve_points(model, geometric_rapidities(model, 20), {.azimuthal = false})) {
    exact.push_back({point.Y, std::log(point.total.value().value), 0});
  }
  return count_covering_fits(model, exact, solve_intercept(model).value);
}

double cut_curve(double Y) {
  return 0.3 * Y - 1.5 * std::log(Y) - 7 / Y;
}

Model constrained_model() {
  return model_with([](Model& m) { m.constraint = Constraint::collinear; });
}

}  // namespace

TEST_CASE("the value is the data's, whatever the coupling would predict") {
  const auto points = points_on(cut_curve, {60, 120, 250, 500, 1000}, 1e-4);
  const InterceptFit fit = asymptotic_intercept(relaxation_of({}), points, Start::first).fit.value();
  CHECK(fit.value == doctest::Approx(0.3).epsilon(1e-10));
  CHECK(fit.power.value() == doctest::Approx(-1.5));
  CHECK(fit.inverse.value() == doctest::Approx(-7));
  CHECK(fit.Y_min == 60);
  CHECK(fit.systematic.value() < 5e-5 * fit.value);
}

TEST_CASE("the systematic holds the shift from the fitted power to its limit") {
  const Model running = model_with([](Model& m) { m.alpha_s = {}; });
  const auto points = points_on([](double Y) { return 0.3 * Y - 0.4 * std::log(Y); }, {100, 130, 160}, 1e-4);
  const InterceptFit fit = asymptotic_intercept(relaxation_of(running), points, Start::best).fit.value();
  CHECK(fit.value == doctest::Approx(0.3));
  CHECK(fit.systematic.value() == doctest::Approx(0.4 * std::log(1.6) / 60).scale(0));
}

TEST_CASE("a first point that the curve misses is left out, unless a range asks for it") {
  auto points = points_on(cut_curve, {60, 90, 120, 250, 500, 700, 1000}, 1e-4);
  points.front().log_sigma += 0.01;
  CHECK(asymptotic_intercept(relaxation_of({}), points, Start::best).fit.value().Y_min > 60);
  const InterceptFit all = asymptotic_intercept(relaxation_of({}), points, Start::first).fit.value();
  CHECK(all.Y_min == 60);
  CHECK(all.chi2.value() > 100);
}

TEST_CASE("a cross section that may be a fluctuation of zero is not used") {
  auto points = points_on(cut_curve, {60, 120, 250, 500, 1000}, 0.01);
  points.back() = {1000, cut_curve(1000) + 30, 0.5};
  CHECK(asymptotic_intercept(relaxation_of({}), points, Start::best).fit.value().Y_max == 500);
}

TEST_CASE("a null says what to run") {
  const auto says = [](const Model& model, const std::vector<double>& rapidities, double error,
                       const char* text) {
    const Asymptotic found =
        asymptotic_intercept(relaxation_of(model), points_on(cut_curve, rapidities, error), Start::best);
    INFO(found.why_not);
    CHECK((!found.fit && found.why_not.find(text) != std::string::npos));
  };
  says({}, {}, 1e-3, "and has 0; set scan.intercept_precision");
  says({}, {1, 2, 3, 4}, 1e-3, "too short to extrapolate; set scan.intercept_precision");
  says({}, {100, 101, 102}, 0.1, "too noisy to extrapolate; add samples");
  says({}, {100, 200, 300}, 0.5, "and has 0; add samples");
  says(model_with([](Model& m) { m.kernel = KernelKind::nll; }), {100, 200, 400}, 1e-3, "nll_resummed");
  says(model_with([](Model& m) { m.alpha_s = {}, m.running.lambda = 1e-8; }), {40, 80, 160}, 1e-3,
       "bfklmpi solve");
}

TEST_CASE("soft dijets are not fitted until the ladders have made up for the Born term's head start") {
  const Model model = model_with([](Model& m) { m.dijet = DijetCuts{1e-3 * m.mu, 1e-3 * m.mu, {}}; });
  // A plateau that would pass for the cut, where the ladders may still hide a factor of 1e6 below it.
  CHECK(!asymptotic_intercept(relaxation_of(model), points_on(cut_curve, {60, 80, 100}, 1e-4), Start::best)
             .fit);
  CHECK(asymptotic_intercept(relaxation_of(model), points_on(cut_curve, {240, 320, 400}, 1e-4), Start::best)
            .fit);
}

TEST_CASE("the crossover curve is the heat kernel at a wall") {
  for (const double binding : {-3.0, -0.21, -0.19, -0.01, 0.0, 0.05, 0.19, 0.21, 1.0}) {
    CAPTURE(binding);
    const double Y = binding < -1 ? 30 : 100;
    CHECK(crossover_curve(binding, Y) - std::log(std::numbers::pi) / 2 ==
          doctest::Approx(log_diffusion(0, 0, binding, Y)).epsilon(1e-8));
  }
}

TEST_CASE("near a barely bound state the fit follows the crossover, and its curve still meets the points") {
  for (const double binding : {-0.2, -0.05, -0.01, 0.01, 0.04}) {
    CAPTURE(binding);
    const auto points = points_on([&](double Y) { return 0.2 * Y + log_diffusion(0, 0, binding, Y); },
                                  {500, 600, 800, 1000}, 1e-4);
    const InterceptFit fit =
        bracket_intercept(relaxation_of(constrained_model()), points, Drift::crossover).value().fit;
    // A constant power would be off by 1e-4 or more.
    CHECK(std::abs(fit.value - 0.2) < 5e-6);
    for (const GrowthPoint& point : points) {
      const double drawn = fit.constant.value() + fit.value * point.Y +
                           fit.power.value() * std::log(point.Y) + fit.inverse.value() / point.Y;
      CHECK(std::abs(drawn - point.log_sigma) < 1e-3);
    }
  }
}

TEST_CASE("it is null or covers, for diffusion at a wall that repels, attracts or binds") {
  constexpr double diffusion = 0.74;  // of the constrained kernel at alpha_s = 0.1
  for (const auto& heights : {std::pair{2.8, 2.8}, {9.0, 9.0}, {0.7, 14.0}}) {
    Model model = constrained_model();
    model.q_a = model.mu * std::sqrt(std::expm1(heights.first));
    model.q_b = model.mu * std::sqrt(std::expm1(heights.second));
    for (const double gamma : {-0.5, -0.05, 0.0, 0.05, 0.2}) {
      INFO("heights ", heights.first, ", ", heights.second, ", gamma ", gamma);
      const auto curve = [&](double Y) {
        return 0.19 * Y + log_diffusion(heights.first, heights.second, gamma, diffusion * Y);
      };
      CHECK(count_covering_fits(model, points_on(curve, geometric_rapidities(model, 16), 0), 0.19) > 20);
    }
  }
}

TEST_SUITE("slow") {
  TEST_CASE("it is null or covers the solver's, for fixed and free ends from soft to hard") {
    for (const std::optional<double> alpha_s : {std::optional(0.1), std::optional<double>()}) {
      for (const auto& ends : {std::pair{1e-3, 1e-3}, {4.0, 4.0}, {0.1, 500.0}, {1e3, 1e3}}) {
        INFO("alpha_s ", alpha_s.value_or(0), ", q/mu = ", ends.first, ", ", ends.second);
        Model model = model_with(
            [&](Model& m) { m.alpha_s = alpha_s, m.q_a = ends.first * m.mu, m.q_b = ends.second * m.mu; });
        CHECK(count_covering_solver_fits(model) > 20);
        model.dijet = DijetCuts{model.q_a, model.q_b, {}};
        CHECK(count_covering_solver_fits(model) > 20);
      }
    }
  }
}

}  // namespace bfkl::test
