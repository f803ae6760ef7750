// Impact factors, through identities that hold for any kernel and rule.
#include <doctest/doctest.h>

#include <cmath>
#include <vector>

#include "checks.hpp"
#include "physics/ends.hpp"
#include "physics/trajectory.hpp"
#include "support/models.hpp"

namespace bfkl::test {
namespace {

constexpr SolverOptions without_moments{.azimuthal = false};

Model between(Model model, const ImpactFactor& a, const ImpactFactor& b) {
  model.impact = ImpactFactors{a, b};
  return model;
}

/// One for each way to evolve.
std::vector<Model> rules() {
  return {Model{}, model_with([](Model& m) { m.dy_min = 0.7; }),
          model_with([](Model& m) { m.dy_min = 0.3, m.constraint = Constraint::collinear; })};
}

}  // namespace

TEST_CASE("between free ends a ladder without rungs needs one least interval") {
  const Model model = between(model_with([](Model& m) { m.dy_min = 2; }), ImpactTable{{3, 3.00003}, {1, 1}},
                              ImpactTable{{1, 9}, {-2, -2}});
  const double decay = regge_decay(model, std::pow(3.000015 / model.mu, 2));
  const std::vector<SolvedPoint> points = solve_points(model, std::vector{1.9, 3.9}, without_moments);
  CHECK(!points[0].total);
  check_close("convolution", points[1].total, ends_of(model).born() * std::exp(-3.9 * decay), 1e-6);
  check_close("multiplicity", points[1].multiplicity, 0, 0, 1e-9);
  CHECK(points[1].total->value < 0);
  CHECK(points[1].warnings.empty());
}

TEST_SUITE("slow") {
  TEST_CASE("a flat table gives the dijets' result") {
    for (Model model : rules()) {
      const Model tables = between(model, ImpactTable{{2, 5, 40}, {1, 1, 1}}, ImpactTable{{3, 40}, {1, 1}});
      model.dijet = DijetCuts{2, 3, 40};
      const double born = M_PI * (1.0 / 9 - 1.0 / 1600);
      check_same(solve_point(tables, 4, without_moments), solve_point(model, 4, without_moments), 1e-4, born);
    }
  }

  TEST_CASE("narrow tables are fixed ends") {
    const auto spike = [](double q) {
      return ImpactTable{{q * std::exp(-1e-4), q, q * std::exp(1e-4)}, {0, 1, 0}};
    };
    for (Model model : rules()) {
      model.q_a = 20, model.q_b = 1;
      const SolvedPoint tables = solve_point(between(model, spike(20), spike(1)), 5);
      check_same(tables, solve_point(model, 5), 3e-4, std::pow(2 * M_PI * 1e-4, 2));
    }
  }

  TEST_CASE("a photon in thousands of rows is that photon") {
    const VirtualPhoton photon{Polarisation::longitudinal, 10};
    ImpactTable table;
    for (int row = -3000; row <= 3000; ++row) {
      table.q.push_back(photon.Q * std::exp(row / 250.0));
      table.phi.push_back(free_end(photon)->at(2 * std::log(table.q.back())));
    }
    for (const Model& model : rules()) {
      check_same(solve_point(between(model, table, table), 4, without_moments),
                 solve_point(between(model, photon, photon), 4, without_moments), 1e-4);
    }
  }

  TEST_CASE("a kinked table that changes sign is the sum of its parts, at either end") {
    const ImpactTable whole{{5, 8, 10, 30, 31, 90}, {1, 2, 0, -40, -9, -5}};
    const ImpactTable positive{{5, 8, 10}, {1, 2, 0}};
    const ImpactTable negative{{10, 30, 31, 90}, {0, -40, -9, -5}};
    const ImpactTable other{{7, 20, 25}, {0, 3, 1}};
    for (const Model& model : rules()) {
      const auto total = [&](const ImpactTable& a, const ImpactTable& b) {
        return solve_point(between(model, a, b), 3, without_moments).total;
      };
      const double sum = total(other, positive)->value + total(other, negative)->value;
      CHECK(sum < 0);
      check_close("convolution", total(whole, other), sum, 1e-4);
    }
  }

  TEST_CASE("the profiles between free ends add up to the means, with a signed kernel too") {
    const Model model =
        between(model_with([](Model& m) { m.kernel = KernelKind::nll; }), ImpactTable{{1.5, 2, 9}, {1, 3, 1}},
                VirtualPhoton{Polarisation::transverse, 1});
    const SolvedPoint point = solve_point(model, 4, {.bins = 2, .azimuthal = false});
    const Curve& density = point.profile->density;
    check_close("multiplicity", point.multiplicity,
                density[0]->value + 2 * density[1]->value + density[2]->value, 1e-5);
    check_close("hard_fraction", point.profile->hard_fraction[0], 1, 1e-5);
    CHECK(point.profile->hard_fraction[2]->value < 0.99);
    CHECK(!point.profile->abs_log_q[0]);
  }
}

}  // namespace bfkl::test
