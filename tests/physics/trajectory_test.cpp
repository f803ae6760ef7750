#include "physics/trajectory.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "physics/coupling.hpp"
#include "support/reference.hpp"

using namespace bfkl;

TEST_CASE("the running coupling has the paper's values") {
  CHECK(running_alpha({}, 0) == doctest::Approx(0.599).epsilon(1e-3));
  CHECK(running_alpha({}, Model{}.q_a * Model{}.q_a) == doctest::Approx(0.326).epsilon(1e-3));
}

TEST_CASE("the trajectory matches its reference values to 1e-6") {
  Model running;
  running.alpha_s.reset();
  const Trajectory fixed_table{Model{}};
  const Trajectory running_table(running);
  for (const auto& row : test::reference_rows("trajectory.csv")) {
    CAPTURE(row.line);
    const double log_x = 2 * std::log(row["q"] / running.mu);
    CHECK(std::abs(fixed_table.decay(log_x) / (-2 * row["epsilon_fixed_0.1"]) - 1) < 1e-6);
    CHECK(std::abs(running_table.decay(log_x) / (-2 * row["epsilon_running"]) - 1) < 1e-6);
  }
}

TEST_CASE("the table follows the quadrature between its knots, whatever the scales") {
  for (const double lambda : {1e-4, 0.25, 300.0}) {
    Model model;
    model.alpha_s.reset();
    model.running = {lambda, 3.2, 0, Scheme::paper};
    const Trajectory table(model);
    for (int i = 0; i < 300; ++i) {
      const double log_x = min_log_x + (max_log_x - min_log_x) * i * i / 9e4;
      CHECK(std::abs(table.decay(log_x) / regge_decay(model, std::exp(log_x)) - 1) < 1e-7);
    }
  }
}

TEST_CASE("with a frozen coupling the quadrature is the closed form") {
  Model frozen;
  frozen.alpha_s.reset();
  frozen.running.lambda = 1e60;
  Model fixed;
  fixed.alpha_s = running_alpha(frozen.running, 0);
  for (const double x : {1e-8, 0.3, 15.0, 1e6, 1e40}) {
    CHECK(std::abs(regge_decay(frozen, x) / regge_decay(fixed, x) - 1) < 1e-10);
  }
}
