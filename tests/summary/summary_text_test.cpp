#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

#include "scan/summary/summary_json.hpp"
#include "scan/summary/summary_table.hpp"
#include "scan/summary/text_table.hpp"

using namespace bfkl;

namespace {

/// Each number is one more than the last, so that two fields cannot be swapped unseen.
Summary numbered_summary() {
  double last = 0;
  const auto next = [&] { return ++last; };
  const auto estimate = [&] { return Estimate{next(), 0.5}; };
  const auto curve = [&] { return Curve{estimate()}; };
  const auto histogram = [&] { return Histogram{{0, 1}, curve()}; };
  const auto fit = [&] {
    return InterceptFit{next(), 0.5, next(), next(), 3, next(), next(), next(), next(), next()};
  };
  const PointSummary point{0.1,
                           50,
                           64,
                           estimate(),
                           estimate(),
                           estimate(),
                           estimate(),
                           estimate(),
                           estimate(),
                           estimate(),
                           estimate(),
                           estimate(),
                           estimate(),
                           estimate(),
                           estimate(),
                           next(),
                           next(),
                           AcceptanceSummary{7, 8, next(), estimate()},
                           curve(),
                           curve(),
                           Profile{{0}, curve(), curve(), curve(), curve()},
                           ProfileFits{next(), next(), estimate(), estimate(), estimate(), estimate()},
                           histogram(),
                           MetropolisSummary{9, next(), next(), next(), next(), next()},
                           JetSummary{estimate(), estimate(), estimate(), curve(), histogram(), histogram()},
                           {"of a point"}};
  const InterceptSummary intercept{std::nullopt, next(), fit(), fit(), fit(), {"of a fit"}};
  return {"paper", 100, false, {point}, {intercept}, {"of the scan"}};
}

Summary short_scan() {
  Summary summary;
  summary.method = "exact";
  for (const double Y : {10, 20}) {
    PointSummary& point = summary.points.emplace_back();
    point.alpha_s = 0.1;
    point.Y = Y;
    point.green = {Y / 8, 0.0012};
    point.acceptance = {2, 3, {}, {}};
    point.warnings = {"Take more samples."};
  }
  summary.points[1].slope = {0.25, 0.01};
  summary.points[1].warnings.emplace_back("A heavy tail.");
  InterceptFit fit;
  fit.value = 0.2375;
  fit.error = 0.0002;
  summary.intercepts = {{0.1, 0.264763, fit, {}, {}, {}}, {std::nullopt, {}, {}, {}, {}, {"Too short."}}};
  return summary;
}

}  // namespace

TEST_CASE("the JSON summary has every field under its own name") {
  const auto json = nlohmann::json::parse(summary_json(numbered_summary(), R"({"ranks": 2})"));
  double expected = 0;
  const auto check_next = [&](const std::string& under, std::initializer_list<std::string> names,
                              const std::string& then) {
    for (const std::string& name : names) {
      const std::string path = std::string(under).append("/").append(name).append(then);
      CHECK_MESSAGE(json.at(nlohmann::json::json_pointer(path)) == ++expected, path);
    }
  };
  check_next(
      "/points/0",
      {"green", "ratio_to_born", "sigma", "mean_ladder_sigma", "slope", "multiplicity", "cos_phi", "cos_2phi",
       "cos_3phi", "cos_2phi_over_cos_phi", "cos_3phi_over_cos_phi", "cos_3phi_over_cos_2phi"},
      "/value");
  check_next("/points/0",
             {"multiplicity_sd", "effective_ladders", "acceptance/bound", "acceptance/sigma/value"}, "");
  check_next("/points/0", {"multiplicity_distribution", "rung_interval"}, "/value/0");
  check_next("/points/0/profile", {"abs_log_q", "density", "hard_fraction", "multi_regge_fraction"},
             "/value/0");
  check_next("/points/0/fits", {"y_min", "y_max"}, "");
  check_next("/points/0/fits", {"diffusion_slope", "diffusion_offset", "c0", "c1"}, "/value");
  check_next("/points/0", {"phi_distribution"}, "/value/0");
  check_next(
      "/points/0/metropolis",
      {"rapidity_acceptance", "momentum_acceptance", "block_acceptance", "autocorrelation_time", "r_hat"},
      "");
  check_next("/points/0/jets", {"multiplicity", "mean_gap", "gap_fraction"}, "/value");
  check_next("/points/0/jets", {"multiplicity_distribution", "pt", "rapidity"}, "/value/0");
  check_next("/intercepts/0", {"bfkl"}, "");
  for (const std::string fit : {"acceptance", "mean_ladder", "asymptotic"}) {
    check_next("/intercepts/0/" + fit,
               {"value", "systematic", "chi2", "constant", "power", "inverse", "Y_min", "Y_max"}, "");
  }
  CHECK(json["points"][0]["jets"]["pt"]["edges"] == std::vector{0.0, 1.0});
  CHECK(json["intercepts"][0]["alpha_s"] == "running");
  auto rest = json;
  rest.erase("points");
  rest.erase("intercepts");
  CHECK(rest ==
        nlohmann::json::parse(R"({"format": "bfklmpi", "version": 1, "complete": false, "method": "paper",
                                          "q_max": 100, "warnings": ["of the scan"], "run": {"ranks": 2}})"));
}

TEST_CASE("the JSON summary is exact, and valid whatever it holds") {
  Summary summary = short_scan();
  PointSummary& point = summary.points[0];
  point.green = {std::nextafter(1e300, 0.0), 0.1 + 0.2};
  point.slope = {1, std::nan("")};
  point.effective_ladders = std::numeric_limits<double>::infinity();
  point.acceptance->total = (1ULL << 63) + 1;
  point.rung_interval = {Estimate{1, 2}, std::nullopt};
  point.warnings = {"caf\xe9 \"\n"};
  const auto json = nlohmann::json::parse(summary_json(summary, ""))["points"][0];
  CHECK(json["green"]["value"] == point.green->value);
  CHECK(json["green"]["error"] == point.green->error);
  CHECK(json["acceptance"]["total"].dump() == "9223372036854775809");
  CHECK(json["rung_interval"].dump() == R"({"error":[2.0,null],"value":[1.0,null]})");
  CHECK(json["warnings"][0] == "caf\ufffd \"\n");
  for (const char* name : {"slope", "effective_ladders", "sigma", "profile", "multiplicity_distribution"}) {
    CHECK(json.at(name).is_null());
  }
  CHECK(nlohmann::json::parse(summary_json({}, ""))["points"] == nlohmann::json::array());
}

TEST_CASE("an estimate shows two digits of its error") {
  CHECK(estimate_text(Estimate{0.237512, 0.000234}) == "0.23751(23)");
  CHECK(estimate_text(Estimate{14.57, 0.0996}) == "14.57(10)");
  CHECK(estimate_text(Estimate{14.57, 1.2}) == "14.6(12)");
  CHECK(estimate_text(Estimate{1234.6, 25}) == "1235(25)");
  CHECK(estimate_text(Estimate{1234.6, 250}) == "1.23(25)e+03");
  CHECK(estimate_text(Estimate{1.23456e105, 1.2e102}) == "1.2346(12)e+105");
  CHECK(estimate_text(Estimate{-2e-6, 3.4e-5}) == "-0.2(34)e-05");
  CHECK(estimate_text(Estimate{0.123456789, 1e-15}) == "0.12345679(1)");
  CHECK(estimate_text(Estimate{1, 0}) == "1(0)");
  CHECK(estimate_text(std::nullopt).empty());
}

TEST_CASE("the table leaves out empty columns and gives each warning once") {
  CHECK(summary_table(short_scan()) == R"(Method exact. In brackets: the standard error, in the last digits.

Points
  alpha_s   Y  G [GeV^-2]      slope  accepted
      0.1  10  1.2500(12)          -     66.7%
      0.1  20  2.5000(12)  0.250(10)     66.7%

Pomeron intercept, beside the leading-order BFKL value 4 ln 2 N_c alpha_s / pi
  alpha_s         fit        Delta     BFKL
      0.1  acceptance  0.23750(20)  0.26476
  running        none            -        -

Warnings
  - Intercept at alpha_s = running: Too short.
  - Every point: Take more samples.
  - At (alpha_s, Y) = (0.1, 20): A heavy tail.
)");
}

TEST_CASE("the table has a part for each kind of result") {
  const std::string table = summary_table(numbered_summary());
  for (const char* words : {"depend on the cut q_max = 100 GeV", "not finished", "ratio_to_born", "C_2/C_1",
                            "gap_fraction", "R-hat", "mean_ladder", "of the scan"}) {
    CHECK_MESSAGE(table.find(words) != std::string::npos, words);
  }
}
