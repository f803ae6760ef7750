// Dijets at a collider, with densities that are a formula.
#include "processes/collider/collider_solver.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <functional>
#include <memory>
#include <stdexcept>

#include "core/quadrature.hpp"
#include "solver/checks.hpp"
#include "support/models.hpp"

namespace bfkl::test {
namespace {

Collider with_gluons(double sqrt_s, const std::function<double(double, double)>& gluons) {
  const PartonSet set{1e-7, 1.5, 1e5, [&](int id, double x, double Q) { return id == 21 ? gluons(x, Q) : 0; },
                      [](double /*Q*/) { return 0.1; }};
  return {.sqrt_s = sqrt_s, .energy = EnergyRule::jets, .tables = std::make_shared<const PartonTables>(set)};
}

double falling_gluons(double x, double Q) {
  return 2 * std::pow(x, -0.2 - 0.03 * std::log(Q)) * std::pow(1 - x, 4 + 0.3 * std::log(Q));
}

}  // namespace

TEST_CASE("the solver refuses the energy rule all, and gives zero for a forbidden bin") {
  const Model model = model_with([](Model& m) { m.dijet = DijetCuts{35, 35, {}}; });
  Collider collider = with_gluons(2760, falling_gluons);
  CHECK(solve_collider(model, collider, 9).at(2).total == Estimate{0, 0});
  collider.energy = EnergyRule::all;
  CHECK_THROWS_AS(solve_collider(model, collider, 5), std::invalid_argument);
}

TEST_SUITE("slow") {
  TEST_CASE("at a weak coupling the solver's cross section is the Born term, up to the edge of phase space") {
    const Model model = model_with([](Model& m) { m.alpha_s = 1e-8, m.dijet = DijetCuts{30, 35, {}}; });
    Collider collider = with_gluons(2760, falling_gluons);
    collider.bin = RapidityBin{7, 9};
    const std::vector<SolvedPoint> points = solve_collider(model, collider, 8, {.azimuthal = false});
    const std::vector<ScaleFactors> choices = scale_choices(collider);
    REQUIRE(points.size() == choices.size());
    for (const std::size_t choice : {0, 1, 2}) {
      const auto F = [&](double x, double q) {
        return x < 1 ? falling_gluons(x, choices[choice].xi_f * q) : 0;
      };
      const double born = integrate(7, 9, {}, 0.1, [&](double Y) {
        return integrate(-4.7, 4.7 - Y, {}, 0.2, [&](double y) {
          return integrate(std::log(35), std::log(100), {}, 0.1, [&](double log_q) {
            const double q = std::exp(log_q);
            return 2 * M_PI / (q * q) * F(q * std::exp(-y) / 2760, q) * F(q * std::exp(y + Y) / 2760, q);
          });
        });
      });
      check_close("cross_section", points[choice].total, 0.3893793721e9 * 9e-16 / 2 * born / 2, 3e-4);
    }
  }

  TEST_CASE("densities that are sums of powers make the jets impact factors") {
    // With F = 1 + Q / 50, F(x_a) F(x_b) is 1 + 2 r_a r_b + (r_a r_b)^2, where r = sqrt(q / 50).
    Collider collider = with_gluons(1e5, [](double /*x*/, double Q) { return 1 + Q / 50; });
    collider.variations = false;
    const auto power = [](double k_min, double exponent) {
      ImpactTable table;
      for (int row = 0; row <= 400; ++row) {
        table.q.push_back(k_min * std::pow(300 / k_min, row / 400.0));
        table.phi.push_back(std::pow(table.q.back() / 50, exponent));
      }
      return table;
    };
    for (const Model& model : {model_with([](Model& m) { m.kernel = KernelKind::nll_resummed; }),
                               model_with([](Model& m) { m.dy_min = 0.5; }), model_with([](Model& m) {
                                 m.mu = 5, m.constraint = Constraint::collinear;
                               })}) {
      double total = 0;
      double rungs = 0;
      for (const double exponent : {0.0, 0.5, 1.0}) {
        Model term = model;
        term.impact = ImpactFactors{power(20, exponent), power(35, exponent)};
        const SolvedPoint point = solve_point(term, 4, {.azimuthal = false});
        const double share = (exponent == 0.5 ? 2 : 1) * point.total->value;
        total += share;
        rungs += share * point.multiplicity->value;
      }
      Model jets = model;
      jets.dijet = DijetCuts{20, 35, 300};
      const SolvedPoint point = solve_collider(jets, collider, 4, {.azimuthal = false}).at(0);
      check_close("cross_section", point.total, 0.3893793721e9 * 0.09 / 2 * (9.4 - 4) * total, 2e-4);
      check_close("multiplicity", point.multiplicity, rungs / total, 2e-4);
    }
  }
}

}  // namespace bfkl::test
