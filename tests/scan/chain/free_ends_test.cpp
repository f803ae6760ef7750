// Dijets and impact factors, through real chains.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "pulls.hpp"
#include "reference_points.hpp"
#include "support/models.hpp"

namespace bfkl::test {
namespace {

PointSpec table_spec(const ImpactTable& a, const ImpactTable& b, std::uint64_t samples) {
  return spec_of(model_with([&](Model& m) { m.alpha_s = 0.2, m.impact = ImpactFactors{a, b}; }), 4, samples);
}

const ImpactTable hump{{2, 6, 20}, {0, 1, 0.5}};
const ImpactTable wave{{0.3, 0.8, 3, 30}, {-0.1, -0.1, 1, 1}};

}  // namespace

TEST_CASE("an impact factor of the other sign negates the cross section, and changes no mean") {
  const PointSummary plus = run_point(table_spec(hump, hump, 2000));
  const PointSpec spec = table_spec(hump, {hump.q, {0, -1, -0.5}}, 2000);
  Chain chain;
  StoredLadders ladders;
  const ChainState state = run_chain(chain, spec, 2, 0, ladders);
  PointReducer reducer(spec);
  reducer.add(state);
  const PointSummary minus = reducer.summary();

  for (const char* name : {"convolution", "acceptance.sigma"}) {
    const Estimate negative = minus.estimate(name).value();
    check_agrees(name, Estimate{-negative.value, negative.error}, plus.estimate(name));
  }
  for (const char* name : {"ratio_to_born", "slope", "multiplicity", "cos_phi"})
    check_agrees(name, minus.estimate(name), plus.estimate(name));
  CHECK((plus.number("negative_share") == 0 && minus.number("negative_share") == 1));
  CHECK((!minus.unreliable && minus.number("effective_ladders") > 1000 &&
         minus.count("acceptance.accepted") > 1000));
  CHECK(relative_error(spec, state.totals).value() ==
        doctest::Approx(-minus.estimate("convolution")->error / minus.estimate("convolution")->value));
}

TEST_CASE("impact factors that do not overlap have a convolution, but no ratio to the Born term") {
  const PointSummary point = run_point(table_spec(hump, {{30, 60}, {1, 1}}, 2000));
  CHECK(point.estimate("convolution").value().value > 0);
  CHECK((!point.estimate("ratio_to_born") && warns_of(point, "no ratio_to_born")));
}

TEST_SUITE("slow") {
  TEST_CASE("every row of collinear_dijets.csv") {
    for (const auto& row : reference_rows("collinear_dijets.csv")) {
      Model model = row.model();
      model.constraint = Constraint::collinear;
      model.dijet = DijetCuts{1e4 * model.mu, 1e4 * model.mu, {}};
      const PointSummary point = check_reference(row, model, 500'000, 1e-4);
      CHECK(point.estimate("ratio_to_born")->error < 1e-3 * row["ratio_to_born"]);
    }
  }

  TEST_CASE("the leading-order rows of photons.csv") {
    for (const auto& row : reference_rows("photons.csv")) {
      if (row.cells.at("kernel") != "ll") continue;
      const PointSummary point = check_reference(row, photons_of(row), 400'000, 1e-4);
      CHECK(point.estimate("ratio_to_born")->error < 1e-3 * row["ratio_to_born"]);
    }
  }

  TEST_CASE("a flat table gives the dijets' results") {
    const PointSummary table = run_point(table_spec({{20, 200}, {1, 1}}, {{30, 200}, {1, 1}}, 400'000));
    const PointSummary dijets = run_point(spec_of(model_with([](Model& m) {
                                                    m.alpha_s = 0.2, m.dijet = DijetCuts{20, 30, 200};
                                                  }),
                                                  4, 400'000),
                                          1, 2);
    for (const char* name :
         {"ratio_to_born", "slope", "multiplicity", "cos_phi", "cos_2phi_over_cos_phi", "log_q_a"})
      check_agrees(name, table.estimate(name), dijets.estimate(name));
    const double born = std::numbers::pi * (1.0 / (30 * 30) - 1.0 / (200 * 200));
    CHECK(table.estimate("convolution")->value / born ==
          doctest::Approx(table.estimate("ratio_to_born")->value).epsilon(1e-9));
  }

  TEST_CASE("unequal thresholds at small Y have honest errors") {
    const PointSpec spec = spec_of(model_with([](Model& m) { m.dijet = DijetCuts{20, 30, {}}; }), 0.01, 8000);
    check_pulls(spec, solved_point(spec), {"ratio_to_born"});
  }

  TEST_CASE("a very narrow window has its cross section, and its jets lie within it") {
    const DijetCuts cuts{20, 45, 45.000001};
    const PointSpec spec = spec_of(model_with([&](Model& m) { m.alpha_s = 0.2, m.dijet = cuts; }), 4, 80'000);
    const MaybeEstimate ratio = run_point(spec).estimate("ratio_to_born");
    check_agrees("ratio_to_born", ratio, solved_point(spec).estimate("ratio_to_born"));
    CHECK(ratio->error < 0.025);
    Chain chain;
    StoredLadders ladders;
    run_chain(chain, spec, 1, 0, ladders);
    REQUIRE(ladders.weight.size() == spec.stored_ladders);
    std::size_t end = 0;
    for (const std::uint64_t length : ladders.length) {
      end += length;
      CHECK(std::abs(std::hypot(ladders.qx[end - 1], ladders.qy[end - 1]) - 45.0000005) < 1.5e-6);
    }
  }

  TEST_CASE("a table that changes sign agrees with the solver, also where a share leaves 0 to 1") {
    PointSpec spec = table_spec(wave, hump, 200'000);
    spec.bins = 4;
    const PointSummary solved = solved_point(spec);
    const PointSummary point = run_point(spec);
    REQUIRE(solved.curve("profile.hard_fraction")[0]->value > 1.01);
    for (std::size_t i = 0; i <= spec.bins; ++i)
      check_agrees("hard_fraction", point.curve("profile.hard_fraction")[i],
                   solved.curve("profile.hard_fraction")[i], 1e-5);
    spec.samples = 4000;
    check_pulls(spec, solved, {"convolution", "acceptance.sigma", "slope", "multiplicity", "cos_phi"});
  }

  TEST_CASE("negative_share is that of the stored ladders, with and without sweeps") {
    PointSpec spec = table_spec(wave, hump, 4000);
    spec.stored_ladders = all_ladders;
    for (const std::uint64_t sweeps : {0, 2}) {
      spec.sweeps = sweeps;
      Chain chain;
      StoredLadders ladders;
      run_chain(chain, spec, 1, 0, ladders);
      const auto negative =
          static_cast<double>(std::ranges::count_if(ladders.weight, [](double w) { return w < 0; }));
      const auto all = static_cast<double>(ladders.weight.size());
      const PointSummary point = run_point(spec);
      CHECK((negative > 50 && point.count("acceptance.accepted") == ladders.weight.size()));
      CHECK(std::abs(point.number("negative_share").value() * all - negative) <=
            (sweeps == 0 ? 1e-9 : 4 * std::sqrt(negative)));
    }
  }

  TEST_CASE(
      "where the signs cancel wholly, the cross section is zero within its error, and the point says so") {
    const auto solved = [](double first, double second) {
      return solved_point(table_spec({{2, 10}, {first, second}}, hump, 0)).estimate("convolution")->value;
    };
    const double balance = -solved(1, 0) / solved(0, 1);
    const PointSummary point = run_point(table_spec({{2, 10}, {1, balance}}, hump, 20'000));
    check_agrees("convolution", point.estimate("convolution"), 0);
    CHECK((point.unreliable && warns_of(point, "signs of the weights cancel")));
  }
}

}  // namespace bfkl::test
