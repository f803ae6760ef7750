// dy_min and the constraint, where no table has the answer.
#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <functional>

#include "checks.hpp"
#include "core/quadrature.hpp"
#include "physics/coupling.hpp"
#include "physics/trajectory.hpp"
#include "solver/evolution.hpp"
#include "solver/mesh_plans.hpp"
#include "support/models.hpp"

namespace bfkl::test {
namespace {

/// The first terms of the sum over ladders between fixed ends, straight from its definition.
class FewRungs {
 public:
  explicit FewRungs(const Model& model) : model_(model), a_(model.q_a / model.mu), b_(model.q_b / model.mu) {}

  double used(double q, double next) const {
    return model_.constraint == Constraint::none ? 0
                                                 : std::abs(std::log(std::hypot(q, 1) / std::hypot(next, 1)));
  }

  double one(double Y) const {
    const double spare = Y - 2 * model_.dy_min - used(a_, b_);
    return emission(a_, b_) * regge(a_) * regge(b_) * shared(decay(a_), decay(b_), spare) /
           std::pow(model_.mu, 2);
  }

  double two(double Y) const {
    const auto through = [&](double q) {
      const double spare = Y - 3 * model_.dy_min - used(a_, q) - used(q, b_);
      if (spare <= 0) return 0.0;
      const double intervals =
          (shared(decay(a_), decay(q), spare) - shared(decay(b_), decay(q), spare)) / (decay(b_) - decay(a_));
      return 2 * M_PI * q * q * emission(a_, q) * emission(q, b_) * regge(q) * intervals;
    };
    const std::array ends{std::log(std::min(a_, b_)), std::log(std::max(a_, b_))};
    const double sum = integrate(-10, 25, ends, 1e-3, [&](double log_q) { return through(std::exp(log_q)); });
    return regge(a_) * regge(b_) * sum / std::pow(model_.mu, 2);
  }

 private:
  double decay(double q) const { return regge_decay(model_, q * q); }
  double regge(double q) const { return std::exp(-decay(q) * model_.dy_min); }

  double emission(double q, double next) const {
    return alpha_bar(model_, next * next) / M_PI / (std::hypot(q - next, 1) * std::hypot(q + next, 1));
  }

  /// The Regge factors of two intervals, integrated over how they share `spare`.
  static double shared(double first, double second, double spare) {
    if (first == second) return spare * std::exp(-first * spare);
    return std::exp(-first * spare) * std::expm1((first - second) * spare) / (first - second);
  }

  Model model_;
  double a_;
  double b_;
};

Model with_ends(double q_a, double q_b, double dy_min, Constraint constraint) {
  return model_with([&](Model& m) {
    m.alpha_s = 0.2, m.q_a = q_a, m.q_b = q_b, m.dy_min = dy_min, m.constraint = constraint;
  });
}

}  // namespace

TEST_CASE("with dy_min just below Y/2 a ladder has one rung") {
  for (const double q_b : {1.973269804, 5e-4, 5e5}) {
    CAPTURE(q_b);
    const Model model = with_ends(1.973269804, q_b, 4.999, Constraint::none);
    const SolvedPoint point = solve_point(model, 10, {.azimuthal = false});
    check_close("green", point.total, FewRungs(model).one(10), 1e-7);
    check_close("multiplicity", point.multiplicity, 1, 1e-7);
    CHECK(point.warnings.empty());
  }
}

TEST_CASE("a point that no ladder fits, or whose result underflows, says so") {
  const SolvedPoint short_one =
      solve_point(with_ends(1, 1e3, 1, Constraint::collinear), 5, {.azimuthal = false});
  CHECK(!short_one.total);
  CHECK(short_one.warnings.at(0).starts_with("no ladder fits"));
  const SolvedPoint tiny = solve_point(with_ends(5e5, 5e5, 200, Constraint::none), 401, {.azimuthal = false});
  CHECK(!tiny.total);
  CHECK(tiny.warnings.at(0).ends_with("too small for a double"));
}

TEST_SUITE("slow") {
  TEST_CASE("below four least intervals the solver gives the one- and two-rung terms") {
    for (const Constraint constraint : {Constraint::none, Constraint::collinear}) {
      for (const double beyond_three : {-1e-4, 1e-4, 0.5, 1.999}) {
        for (const auto& [q_a, q_b] : {std::pair(0.1, 3.0), std::pair(40.0, 30.0)}) {
          const Model model = with_ends(q_a, q_b, 2, constraint);
          INFO(static_cast<int>(constraint), " ", beyond_three, " ", model.q_a);
          const FewRungs terms(model);
          const double Y = 6 + beyond_three + terms.used(q_a / model.mu, q_b / model.mu);
          const double green = terms.one(Y) + terms.two(Y);
          const SolvedPoint point = solve_point(model, Y, {.azimuthal = false});
          check_close("green", point.total, green, 3e-5);
          check_close("multiplicity", point.multiplicity, 1 + terms.two(Y) / green, 3e-5);
        }
      }
    }
  }

  TEST_CASE("when the constraint leaves little to spare, the solver gives the one- and two-rung terms") {
    const Model model = with_ends(0.3, 50, 0, Constraint::collinear);
    const FewRungs terms(model);
    for (const double spare : {1e-7, 1e-3}) {
      CAPTURE(spare);
      const double Y = spare + terms.used(0.6, 100);
      const SolvedPoint point = solve_point(model, Y, {.azimuthal = false});
      // Two rungs add 3e-3 to the larger, so three add about half the square of that.
      check_close("green", point.total, terms.one(Y) + terms.two(Y), 1e-5);
    }
  }

  TEST_CASE("steps and the inversion agree, also where ladders must be sorted by depth") {
    for (const double q : {2.0, 5e5}) {
      CAPTURE(q);
      Model model = with_ends(q, q, 0.25, Constraint::none);
      model.dijet = DijetCuts{q, q, {}};
      const solver::Setup setup(model);
      const std::array Y{30.0};
      const solver::Problem problem = discretise(setup, mesh_for_points(setup, Y[0], {}, {0}), Y[0], 2, {0});
      const solver::GridPoint steps = evolve_in_steps(setup, problem, Y)[0];
      const solver::GridPoint inverted = evolve_by_inversion(setup, problem, Y, {1})[0];
      CHECK(std::abs(inverted.harmonics[0] / steps.harmonics[0] - 1) < 1e-5);
      CHECK(std::abs(inverted.harmonics[1] / steps.harmonics[1] - 1) < 1e-5);
      CHECK(std::abs(inverted.derivative / steps.derivative - 1) < 1e-5);
      CHECK(std::abs(inverted.rungs / steps.rungs - 1) < 1e-5);
      CHECK(std::abs(inverted.rung_pairs / steps.rung_pairs - 1) < 1e-5);
    }
  }

  TEST_CASE("long ladders grow with the intercept, for each rule and kernel") {
    const std::array<std::function<void(Model&)>, 4> changes{
        [](Model& m) { m.dy_min = 1; },
        [](Model& m) { m.dy_min = 0.5, m.constraint = Constraint::collinear; },
        [](Model& m) { m.dy_min = 0.5, m.kernel = KernelKind::nll_resummed; },
        [](Model& m) { m.alpha_s = {}, m.kernel = KernelKind::nll_resummed; }};
    for (const auto& change : changes) {
      const Model model = model_with(change);
      const double Y = model.alpha_s ? 1000 : 160;
      check_close("slope", solve_point(model, Y, {.azimuthal = false}).slope, solve_intercept(model).value,
                  1e-5);
    }
  }
}

}  // namespace bfkl::test
