// Each entry of a curve or a histogram covers the truth, or is null with a reason.
#include "coverage.hpp"

#include <doctest/doctest.h>

#include "physics/collider.hpp"
#include "support/agreement.hpp"
#include "support/models.hpp"

namespace bfkl::test {
namespace {

void check_coverage(PointSpec spec, std::uint64_t chains) {
  spec.stored_ladders = 0;
  Chain chain;
  StoredLadders none;
  std::vector<PointReducer> runs(100, PointReducer(spec));
  for (std::uint64_t seed = 0; seed < runs.size(); ++seed) {
    for (std::uint64_t number = 0; number < chains; ++number)
      runs[seed].add(run_chain(chain, spec, seed, number, none));
  }
  for (const auto& [name, coverage] : coverage_of(spec, runs)) {
    const std::string text = name + ": " + coverage.text();
    INFO(text);
    CHECK((coverage.largest_pull < 5 && !coverage.lacks_reason));
    // The entries of rung_interval are no shares of the weight.
    if (name != "rung_interval") CHECK(coverage.null_share < 0.05);
  }
}

}  // namespace

TEST_SUITE("slow") {
  TEST_CASE("over 100 seeds, the curves of the main point cover") {
    check_coverage(spec_of({}, 50, 20'000), 4);
  }

  TEST_CASE("over 100 seeds, the curves and histograms of a collider cover") {
    const PartonSet set{
        1e-7, 1.5, 1e5,
        [](int id, double x, double /*Q*/) { return id == 21 ? std::pow(1 - x, 5) / std::pow(x, 0.3) : 0; },
        [](double /*Q*/) { return 0.1; }};
    PointSpec spec = spec_of(model_with([](Model& m) {
                               m.mu = 0.035, m.dijet = DijetCuts{35, 35, {}};
                             }),
                             5, 20'000);
    choose_process({.kind = "dijet", .table = "collider"}, spec);
    spec.collider = {.sqrt_s = 7000, .tables = std::make_shared<const PartonTables>(set)};
    spec.bins = 10;
#ifdef BFKL_HAVE_FASTJET
    spec.jets = JetSettings{};
#endif
    check_coverage(spec, 2);
  }

  TEST_CASE("P(n) at small n is null where the trials miss what carries it, and right beyond") {
    // From a direct integration of the terms with n rungs, which is good to 5%.
    constexpr std::array exact{0.0,     2.85e-9, 1.46e-7, 1.27e-6, 6.02e-6, 2.04e-5,
                               5.49e-5, 1.26e-4, 2.56e-4, 4.71e-4, 8.03e-4, 1.28e-3};
    const PointSummary point = run_point(spec_of({}, 50, 20'000), 64);
    const Curve& found = point.curve("multiplicity_distribution");
    CHECK(found[0] == Estimate{0, 0});
    for (std::size_t n = 1; n < exact.size(); ++n) {
      CAPTURE(n);
      if (found[n] || n >= 7) check_agrees("P(n)", found[n], exact[n], 0.05 * exact[n]);
    }
    CHECK((!point.reason("multiplicity_distribution").empty() && point.warnings.empty()));
  }

  TEST_CASE("where hardly a ladder has another number of rungs, the errors allow for those that have") {
    for (const double Y : {1e-6, 1e-4, 1e-3, 1e-2}) {
      for (const Model& model : {Model{}, model_with([](Model& m) { m.dijet = DijetCuts{35, 35, {}}; })}) {
        CAPTURE(Y);
        const PointSpec spec = spec_of(model, Y, 20'000);
        const PointSummary point = run_point(spec);
        const PointSummary solved = solved_point(spec);
        for (const char* name : {"multiplicity", "slope", "cos_phi", "cos_3phi"})
          check_agrees(name, point.estimate(name), solved.estimate(name));
      }
    }
  }

  TEST_CASE("means are null, and say why, where the signs of plain nll cancel in their denominator") {
    const PointSpec spec =
        spec_of(model_with([](Model& m) { m.kernel = KernelKind::nll, m.alpha_s = 0.2; }), 40, 20'000);
    const PointSummary point = run_point(spec);
    check_agrees("green", point.estimate("green"), solved_point(spec).estimate("green"));
    CHECK((!point.estimate("multiplicity") && !point.curve("profile.density")[10]));
    CHECK(warns_of(point, "no slope, multiplicity"));
  }
}

}  // namespace bfkl::test
