#include "solver/solver.hpp"

#include <doctest/doctest.h>

#include <array>
#include <cmath>

#include "physics/coupling.hpp"
#include "processes/elastic/elastic_points.hpp"
#include "processes/elastic/elastic_solver.hpp"

namespace bfkl::test {
namespace {

elastic::SolvedAmplitude solved_at(const ElasticCase& point, double Y) {
  return elastic::solve_amplitudes(point.model(), point.elastic, std::array{Y}).front();
}

double relative_miss(double value, double expected) {
  return std::abs(value / expected - 1);
}

TEST_CASE("the solver gives the reference amplitudes" * doctest::test_suite("slow")) {
  for (const ReferenceRow& row : reference_rows("elastic.csv")) {
    INFO(row.line);
    const ElasticCase point = case_of(row);
    const elastic::SolvedAmplitude solved = solved_at(point, row["Y"]);
    CHECK(relative_miss(solved.amplitude.value, row["amplitude"]) < 2e-5);
    CHECK(solved.amplitude.error < 1e-6 * solved.amplitude.value);
    // The sampler's Born term is a quadrature of its own.
    CHECK(relative_miss(solved.amplitude.value / solved.ratio_to_born.value,
                        elastic_born(point.mu, point.elastic)) < 1e-8);
  }
}

TEST_CASE("the solver approaches the massless formula of Mueller and Tang" * doctest::test_suite("slow")) {
  const std::vector<ReferenceRow> rows = reference_rows("mueller_tang.csv");
  const ElasticCase point = case_of(rows[0]);
  const auto solved = elastic::solve_amplitudes(point.model(), point.elastic,
                                                std::array{rows[0]["Y"], rows[1]["Y"], rows[2]["Y"]});
  for (std::size_t i = 0; i < solved.size(); ++i)
    CHECK(relative_miss(solved[i].amplitude.value, rows[i]["amplitude"]) < 1e-3);
}

TEST_CASE("the solver's octet is the reggeized gluon") {
  for (const double Q_over_mu : {1, 20}) {
    for (const MesonMass mass : {MesonMass(), MesonMass(psi_mass)}) {
      const ElasticCase point{0.2, 0.5, {0.5 * Q_over_mu, Colour::octet, {}, mass}};
      if (mass && Q_over_mu > 1) continue;
      const double trajectory = gluon_trajectory(0.2, Q_over_mu);
      const elastic::SolvedAmplitude solved = solved_at(point, 10);
      CHECK(relative_miss(solved.ratio_to_born.value, std::exp(10 * trajectory)) < 1e-8);
      CHECK(relative_miss(solved.slope.value, trajectory) < 1e-8);
      CHECK(relative_miss(elastic::solve_trajectory(point.model(), point.elastic).value, trajectory) < 1e-8);
    }
  }
}

TEST_CASE("the solver gives the Pomeron's trajectory" * doctest::test_suite("slow")) {
  for (const ReferenceRow& row : reference_rows("pomeron_trajectory.csv")) {
    INFO(row.line);
    const ElasticCase point = case_of(row);
    CHECK(relative_miss(elastic::solve_trajectory(point.model(), point.elastic).value, row["intercept"]) <
          1e-5);
  }
  const ElasticCase fixed{0.2, 0.5, {2}};
  CHECK(relative_miss(elastic::solve_trajectory(fixed.model(), fixed.elastic).value, bfkl_intercept(0.2)) <
        1e-8);
}

TEST_CASE("at t = 0 the singlet is the forward ladder" * doctest::test_suite("slow")) {
  // The forward ladder divides Phi by q^2, and the elastic one by q^2 + mu^2.
  ImpactTable parton, meson;
  for (int row = -200; row <= 300; ++row) {
    const double q = std::exp(row / 30.0);
    const double screening = q * q / (q * q + 0.25);
    parton.q.push_back(q);
    parton.phi.push_back(screening);
    meson.phi.push_back(screening * (4 / (psi_mass * psi_mass) - 4 / (psi_mass * psi_mass + 4 * q * q)));
  }
  meson.q = parton.q;
  for (const ElasticCase& point : {ElasticCase{0.2, 0.5, {0, Colour::singlet, psi_mass}},
                                   {std::nullopt, 0.5, {0, Colour::singlet, {}, psi_mass}},
                                   {std::nullopt, 0.5, {0}, Scheme::paper}}) {
    Model forward = point.model();
    forward.impact = {point.elastic.a ? meson : parton, point.elastic.b ? meson : parton};
    const SolvedPoint expected = solve_point(forward, 5, {.azimuthal = false});
    // The tables are linear between their rows.
    CHECK(relative_miss(solved_at(point, 5).amplitude.value, expected.total.value().value) < 3e-4);
  }
}

}  // namespace
}  // namespace bfkl::test
