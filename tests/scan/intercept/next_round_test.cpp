// The rounds of scan.intercept_precision, against a simulated sampler whose intercept is known.
#include "scan/intercept/next_round.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "scan/intercept/allocation.hpp"
#include "scan/intercept/asymptotic.hpp"
#include "scan/intercept/curves.hpp"
#include "scan/intercept/sites.hpp"
#include "support/models.hpp"

namespace bfkl::test {
namespace {

constexpr double true_intercept = 0.25;

/// As the real sampler at alpha_s = 0.1.
double trial_seconds(double Y) {
  return 3e-9 * (20 + Y * std::sqrt(Y));
}

InterceptGoal goal_of(double precision) {
  return {.precision = precision, .most_trials = 2e8, .seconds_per_trial = trial_seconds};
}

/// A series that starts with Y = 10 to 50, and runs what it is asked to.
class SimulatedSeries {
 public:
  explicit SimulatedSeries(std::uint64_t seed = 0, double variance_growth = 0)
      : random_({}, Purpose::rungs, seed), variance_growth_(variance_growth) {
    for (const double Y : {10, 20, 30, 40, 50}) run({Y, 1e5});
  }

  /// Gives the reason for falling short, if any.
  std::string finish(const Model& model, const InterceptGoal& goal) {
    for (;; ++rounds) {
      REQUIRE(rounds <= 20);
      const NextRound next = next_round(relaxation_of(model), goal, points(), rounds);
      if (next.requests.empty()) return next.why_not;
      CHECK(std::ranges::is_sorted(next.requests, {}, &TrialRequest::Y));
      for (const TrialRequest& request : next.requests) {
        run(request);
        seconds += request.trials * trial_seconds(request.Y);
        CHECK(sums_[request.Y].trials <= goal.most_trials);
      }
    }
  }

  std::vector<SeriesPoint> points() const {
    std::vector<SeriesPoint> points;
    for (const auto& [Y, sum] : sums_) {
      const double mean = std::abs(sum.weights / sum.trials);
      const double exact = true_intercept * Y - 1.5 * std::log(Y) - 7 / Y;
      points.push_back({Y, exact + std::log(mean), std::sqrt(variance(Y) / sum.trials) / mean, sum.trials});
    }
    return points;
  }

  InterceptFit fit(const Model& model) const {
    return asymptotic_intercept(relaxation_of(model), measured_curve(points()), Start::best).fit.value();
  }

  int rounds = 0;
  double seconds = 0;

 private:
  struct Sum {
    double weights = 0;
    double trials = 0;
  };

  double variance(double Y) const { return 0.5 * std::exp(variance_growth_ * Y); }

  void run(const TrialRequest& request) {
    sums_[request.Y].weights +=
        request.trials + gaussian(random_) * std::sqrt(variance(request.Y) * request.trials);
    sums_[request.Y].trials += request.trials;
  }

  RandomSequence random_;
  double variance_growth_;
  std::map<double, Sum> sums_;
};

}  // namespace

TEST_CASE("the rounds reach the goal soon and cheaply, and stopping there does not spoil the coverage") {
  constexpr int seeds = 40;
  double seconds = 0;
  int rounds = 0;
  int within_one_error = 0;
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    SimulatedSeries series(seed);
    CHECK(series.finish({}, goal_of(2e-4)) == "");
    const InterceptFit fit = series.fit({});
    CHECK(fit.error + fit.systematic.value() <= 2e-4 * fit.value);
    CHECK(std::abs(fit.value - true_intercept) <= 3 * fit.error + fit.systematic.value());
    within_one_error += std::abs(fit.value - true_intercept) <= fit.error + fit.systematic.value() ? 1 : 0;
    CHECK(series.points().back().Y == 1000);
    seconds += series.seconds;
    rounds += series.rounds;
  }
  CHECK(within_one_error > 0.68 * seeds);
  CHECK(rounds < 5 * seeds);
  // What the main job can afford for each coupling.
  CHECK(seconds < 15 * seeds);
}

TEST_CASE("trials go as the response over the square root of their cost") {
  // Three points fix the fit, so that its responses do not depend on the trials.
  const std::vector<SamplingSite> sites{
      {100, 0.5, 1e-6, 0, 1e12}, {200, 0.5, 4e-6, 0, 1e12}, {400, 2, 16e-6, 0, 1e12}};
  const std::vector<double> more =
      allocate(relaxation_of({}), {sites, Drift::none, {}}, 10).value().more_trials;
  // The responses are as 1 : -2 : 1, because the points are evenly spaced in ln Y.
  CHECK(more[1] / more[0] == doctest::Approx(2.0 / 2));
  CHECK(more[2] / more[0] == doctest::Approx(2.0 / 4));
  CHECK(1e-6 * more[0] + 4e-6 * more[1] + 16e-6 * more[2] == doctest::Approx(10).epsilon(0.01));
}

TEST_CASE("a series that is precise enough gets nothing") {
  SimulatedSeries series;
  CHECK(series.finish({}, goal_of(0.5)) == "");
  CHECK(series.rounds == 0);
}

TEST_CASE("added values of Y are round, and within the limits of the model") {
  const auto grid_of = [](const Model& model) {
    std::vector<double> values;
    for (const GridRapidity& rapidity : rapidity_grid(relaxation_of(model), goal_of(1e-3)))
      values.push_back(rapidity.Y);
    return values;
  };
  CHECK(grid_of({}) == std::vector<double>{20, 30, 45, 60, 90, 120, 180, 250, 350, 500, 700, 850, 1000});
  CHECK(grid_of(model_with([](Model& m) { m.alpha_s = 0.3; })).back() == 333);
  CHECK(grid_of(model_with([](Model& m) { m.alpha_s = 1e-9; })).back() == 1e11);
  CHECK(grid_of(model_with([](Model& m) { m.alpha_s = {}; })).back() == 167);
  CHECK(grid_of(model_with([](Model& m) { m.dy_min = 300; })).front() > 600);
}

TEST_CASE("a range keeps the rounds inside it") {
  InterceptGoal goal = goal_of(2e-3);
  goal.range = FitRange{45, 400};
  SimulatedSeries series;
  CHECK(series.finish({}, goal) == "");
  CHECK(series.points().back().Y == 400);
  CHECK(series.points()[4].Y >= 45);

  goal.range = FitRange{20, 50};
  CHECK(SimulatedSeries().finish({}, goal).find("analysis.fit_Y") != std::string::npos);
}

TEST_CASE("a goal out of reach ends with what to change") {
  InterceptGoal goal = goal_of(1e-4);
  goal.most_trials = 1e5;
  CHECK(SimulatedSeries().finish({}, goal).find("raise scan.max_chains") != std::string::npos);

  SimulatedSeries oscillating;
  CHECK(oscillating.finish(model_with([](Model& m) { m.kernel = KernelKind::nll; }), goal) != "");
  CHECK(oscillating.rounds == 0);
}

TEST_CASE("where signs cancel, the trials go to ladders that are short enough") {
  SimulatedSeries series(0, 0.04);
  CHECK(series.finish({}, goal_of(0.01)) == "");
  const InterceptFit fit = series.fit({});
  CHECK(std::abs(fit.value - true_intercept) <= 3 * fit.error + fit.systematic.value());
  for (const SeriesPoint& point : series.points()) CHECK((point.Y < 300 || point.trials == 4000));
}

}  // namespace bfkl::test
