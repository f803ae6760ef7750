#include <doctest/doctest.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <map>
#include <numbers>

#include "processes/dis/collisions.hpp"
#include "processes/dis/structure_functions.hpp"
#include "support/agreement.hpp"
#include "support/reference.hpp"
#include "support/run_point.hpp"

namespace bfkl::test {
namespace {

using Settings = std::vector<std::string>;

Settings settings_of(const ReferenceRow& row) {
  const std::map<std::string, std::string> keys{
      {"kernel", "model.kernel"}, {"alpha_s", "scan.alpha_s"},      {"lambda", "model.running.lambda"},
      {"mu", "model.mu"},         {"q0", "process.proton.q0"},      {"x", "scan.x"},
      {"Q2", "process.Q2"},       {"delta", "process.proton.delta"}};
  Settings settings;
  for (const auto& [column, key] : keys) {
    if (row.has(column)) settings.push_back(key + "=" + row.cells.at(column));
  }
  return settings;
}

double solved(const Settings& settings, std::string_view name) {
  return solved_point(collision_with(settings)).estimate(name).value().value;
}

}  // namespace

TEST_CASE("the solver gives the reference structure functions to their last digit") {
  for (const ReferenceRow& row : reference_rows("structure_functions.csv")) {
    INFO(row.line);
    const PointSummary point = solved_point(collision_with(settings_of(row)));
    CHECK(point.number("x") == row["x"]);
    for (const char* name : {"F2", "FL", "F2_charm"}) {
      CHECK(std::abs(point.estimate(name).value().value / row[name] - 1) < 1e-5);
      CHECK(point.estimate(name).value().error < 1e-5 * row[name]);
    }
  }
}

TEST_CASE("the sampler gives the reference structure functions" * doctest::test_suite("slow")) {
  for (const ReferenceRow& row : reference_rows("structure_functions.csv")) {
    INFO(row.line);
    const PointSummary point = run_point(collision_with(settings_of(row), 700'000));
    for (const char* name : {"F2", "FL", "F2_charm"}) {
      check_agrees(name, point.estimate(name), row[name]);
      CHECK(point.estimate(name).value().error < 2e-3 * row[name]);
    }
  }
}

TEST_CASE("the sampler and the solver agree for every kernel, coupling and proton" *
          doctest::test_suite("slow")) {
  const std::vector<Settings> cases{
      {"scan.alpha_s=running", "process.proton.soft=0.2", "process.proton.A=0.01"},
      {"scan.alpha_s=running", "model.running.scheme=paper", "scan.x=1e-5", "process.Q2=0.3"},
      {"model.kernel=nll", "scan.alpha_s=0.13", "process.proton.delta=8.4"},
      {"model.kernel=nll", "scan.alpha_s=running", "model.mu=3", "process.Q2=20"},
      {"model.kernel=nll_resummed", "process.proton.delta=0.5", "model.mu=0.01", "scan.x=1e-9"},
      {"process.proton.q=[0.2,0.5,1,3]", "process.proton.phi=[-0.1,1,2,0.5]", "process.proton.soft=0.1"},
      {"model.constraint=collinear", "process.Q2=3"},
      // Charm has room for the ladder without rungs alone, and bottom for none.
      {"model.dy_min=1", "scan.x=0.05", "process.Q2=2"},
      // Nor has charm here.
      {"scan.x=0.2", "process.Q2=1"}};
  for (const Settings& settings : cases) {
    INFO(fmt::format("{}", fmt::join(settings, " ")));
    const PointSpec spec = collision_with(settings, 200'000);
    const PointSummary sampled = run_point(spec);
    const PointSummary exact = solved_point(spec);
    for (const char* name : {"F2", "FL", "F2_charm", "FL_charm", "F2_hard", "F2_slope", "multiplicity"})
      check_agrees(name, sampled.estimate(name), exact.estimate(name));
    check_agrees("acceptance", sampled.estimate("acceptance.sigma"), exact.estimate("F2_hard"));
    CHECK(sampled.estimate("F2").value().error < 0.005 * exact.estimate("F2").value().value);
    CHECK(!sampled.estimate("cos_phi"));
  }
}

TEST_CASE("a structure function that the plain next-to-leading kernel makes negative is named as such") {
  const PointSummary point = solved_point(
      collision_with({"model.kernel=nll", "scan.alpha_s=running", "model.mu=3", "process.Q2=900"}));
  CHECK(point.estimate("F2").value().value < 0);
  CHECK(warns_of(point, "negative F2"));
}

TEST_CASE("complete ladders span the rapidity that their quark pair leaves, in the shares of F2") {
  for (const char* kernel : {"model.kernel=ll", "model.kernel=nll_resummed"}) {
    PointSpec spec = collision_with({kernel}, 12'000);
    spec.stored_ladders = all_ladders;
    Chain chain;
    StoredLadders ladders;
    run_chain(chain, spec, 1, 0, ladders);
    RatioSums charm;
    for (std::size_t i = 0, propagator = 0; i < ladders.weight.size(); ++i) {
      double Y = 0;
      for (std::size_t j = 0; j < ladders.length[i]; ++j) Y += ladders.dy[propagator++];
      const double mass = std::sqrt(10 * std::expm1(spec.Y - Y)) / 2;
      REQUIRE(std::min({std::abs(mass - 0.14), std::abs(mass - 1.4), std::abs(mass - 4.75)}) < 1e-6);
      charm.add_unit(std::abs(mass - 1.4) < 0.1 ? ladders.weight[i] : 0, ladders.weight[i]);
    }
    check_agrees("charm", charm.estimate(), solved({kernel}, "F2_charm") / solved({kernel}, "F2"));
  }
}

TEST_CASE("the soft Pomeron is in F2 and its slope, and nowhere else") {
  const Settings soft{"process.proton.soft=0.3"};
  CHECK(solved(soft, "F2") - solved({}, "F2") == doctest::Approx(0.3 * 10 / 11 * std::pow(1e-3, -0.08)));
  for (const char* name : {"FL", "F2_charm", "F2_hard", "xg"}) CHECK(solved(soft, name) == solved({}, name));
  CHECK(solved_point(collision_with(soft)).main == "F2_hard");
  const double rise = solved({soft[0], "scan.x=0.999e-3"}, "F2") / solved({soft[0], "scan.x=1.001e-3"}, "F2");
  CHECK(solved(soft, "F2_slope") == doctest::Approx(std::log(rise) / std::log(1.001 / 0.999)));

  const PointSpec no_room = collision_with({soft[0], "scan.x=0.9", "process.Q2=0.1"}, 100);
  for (const PointSummary& point : {run_point(no_room), solved_point(no_room)}) {
    check_agrees("F2", point.estimate("F2"), 0.3 / 11 * std::pow(0.9, -0.08), 1e-12);
    check_agrees("FL", point.estimate("FL"), 0);
    CHECK(warns_of(point, "soft Pomeron alone"));
  }
}

TEST_CASE("charm is the convolution of a massive photon with the proton's table") {
  const std::string table = "q = [0.3, 0.6, 2]\nphi = [0, 1, 0]\n";
  const std::string input = fmt::format(
      "[scan]\nalpha_s = 0.2\nY = {}\n[model]\nmu = 0.5\n[process]\nkind = \"impact\"\n"
      "[process.a]\nphoton = [\"T\", \"L\"]\nQ = 3\nmass = 1.4\n[process.b]\n{}",
      std::log(9 / (1e-3 * (9 + 4 * 1.4 * 1.4))), table);
  const Config photons = parse_input(input, "in.toml", {}, InputUse::looking);
  const auto part = [&](std::size_t point) {
    return 9 / (4 * std::numbers::pi * std::numbers::pi) * 4 / 9 * 0.2 *
           solved_point(photons.point(point)).estimate("convolution").value().value;
  };
  const Settings same{"process.Q2=9", "process.proton.q=[0.3,0.6,2]", "process.proton.phi=[0,1,0]"};
  CHECK(solved(same, "F2_charm") == doctest::Approx(part(0) + part(1)));
  CHECK(solved(same, "FL_charm") == doctest::Approx(part(1)));
  PointSpec sampled = photons.point(0);
  sampled.samples = 20'000;
  check_agrees("sampled", run_point(sampled).estimate("convolution"),
               solved_point(sampled).estimate("convolution"));
}

TEST_CASE("the gluon starts as the proton's impact factor, and x g is its integral") {
  for (const double Q2 : {0.02, 0.4, 1.5}) {
    const PointSummary point = solved_point(
        collision_with({"scan.Y=1e-6", fmt::format("process.Q2={}", Q2), "process.proton.A=1.3"}));
    const double r = Q2 / 0.25;
    check_agrees("f", point.estimate("unintegrated_gluon"), 1.3 * r * r * std::exp(-r), 1e-5);
    check_agrees("xg", point.estimate("xg"), 1.3 * (1 - (1 + r) * std::exp(-r)), 1e-5);
  }
  const double rise = solved({"process.Q2=10.1"}, "xg") - solved({"process.Q2=9.9"}, "xg");
  CHECK(solved({}, "unintegrated_gluon") == doctest::Approx(rise / std::log(10.1 / 9.9)).epsilon(1e-4));
}

TEST_CASE("the evolved gluon, folded with the photon, gives charm's FL") {
  const dis::QuarkLoop loop(collision_with({}).model, 10, dis::charm);
  const std::string Y = fmt::format("scan.Y={}", 3 - dis::charm.shortfall(10));
  double sum = 0;  // of Phi_L f / k^2, by the trapezoid rule in ln k^2
  for (int log_k2 = -11; log_k2 <= 16; ++log_k2) {
    const double f = solved({Y, fmt::format("process.Q2={}", std::exp(log_k2))}, "unintegrated_gluon");
    sum += loop.parts(log_k2).longitudinal * f * std::exp(-log_k2);
  }
  CHECK(std::numbers::pi * sum == doctest::Approx(solved({"scan.Y=3"}, "FL_charm")).epsilon(2e-3).scale(0));
}

}  // namespace bfkl::test
