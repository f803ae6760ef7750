#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

#include "scan/summary/point_reducer.hpp"
#include "scan/summary/summary_json.hpp"
#include "scan/summary/summary_table.hpp"
#include "scan/summary/text_table.hpp"

using namespace bfkl;

namespace {

PointSummary blank_point(double Y) {
  PointSpec spec;
  spec.Y = Y;
  PointSummary point = PointReducer(spec).summary();
  point.clear_values();
  return point;
}

/// Each number is one more than the last, so that two fields cannot be swapped unseen.
Summary numbered_summary() {
  PointSummary point = blank_point(50);
  double last = 0;
  for (const auto& [result, value] : point.entries()) {
    const Estimate estimate{++last, 0.5};
    if (result->kind == ResultKind::estimate) point.set(result->name, estimate);
    if (result->kind == ResultKind::number) point.set(result->name, last);
    if (result->kind == ResultKind::count) point.set(result->name, static_cast<std::uint64_t>(last));
    if (result->kind == ResultKind::flag) point.set(result->name, true);
    if (result->kind == ResultKind::numbers) point.set(result->name, std::vector{last});
    if (result->kind == ResultKind::curve) point.set(result->name, Curve{estimate});
    if (result->kind == ResultKind::rows) {
      static constexpr std::array<Result, 1> only{{{"value", ResultKind::number, "of a row"}}};
      std::vector<ResultTable> rows(1);
      rows[0].declare(only);
      rows[0].set("value", last);
      point.set(result->name, rows);
    }
    if (result->kind == ResultKind::histogram) point.set(result->name, Histogram{{0, 1}, {estimate}});
  }
  last = 0;
  const auto fit = [&] {
    JudgedFit numbered;
    numbered.value = ++last;
    for (auto* part : {&numbered.systematic, &numbered.chi2, &numbered.constant, &numbered.power,
                       &numbered.inverse, &numbered.Y_min, &numbered.Y_max})
      *part = ++last;
    return numbered;
  };
  const InterceptSummary intercept{{},   {},    0.5,   Scheme::local, 0.25,        true,
                                   true, fit(), fit(), fit(),         {"of a fit"}};
  return {"paper", true, 100, false, {point}, {intercept}, {"of the scan"}};
}

Summary short_scan() {
  Summary summary;
  summary.method = "exact";
  for (const double Y : {10, 20}) {
    PointSummary& point = summary.points.emplace_back(blank_point(Y));
    point.set("green", Estimate{Y / 8, 0.0012});
    point.set("acceptance.ratio", 2.0 / 3);
    point.set("negative_share", 0.0);
    point.warnings = {"Take more samples."};
  }
  summary.points[1].set("slope", Estimate{0.25, 0.01});
  summary.points[1].warnings.emplace_back("A heavy tail.");
  JudgedFit fit;
  fit.value = 0.2375;
  fit.error = 0.0002;
  fit.chi2 = 4000;
  fit.dof = 3;
  fit.describes_data = false;
  JudgedFit limit;
  limit.value = 0.2647;
  limit.error = 0.0001;
  summary.intercepts = {{0.1, {}, 0.5, {}, 0.264763, true, true, fit, {}, limit, {}},
                        {{}, {}, 0.5, Scheme::paper, {}, true, true, {}, {}, {}, {"Too short."}}};
  return summary;
}

}  // namespace

TEST_CASE("the JSON summary has every result under its own name, with its units") {
  const Summary summary = numbered_summary();
  const auto json = nlohmann::json::parse(summary_json(summary, R"({"ranks": 2})"));
  const auto at = [&](const std::string& path) { return json.at(nlohmann::json::json_pointer(path)); };
  double expected = 0;
  for (const auto& [result, value] : summary.points[0].entries()) {
    std::string path = "/points/0/" + std::string(result->name);
    std::ranges::replace(path, '.', '/');
    path += std::array{"/value", "", "", "", "/0", "/value/0", "/value/0", "/0/value"}[value.index()];
    ++expected;
    CHECK_MESSAGE(
        at(path) == (result->kind == ResultKind::flag ? nlohmann::json(true) : nlohmann::json(expected)),
        path);
  }
  expected = 0;
  for (const std::string fit :
       {"/intercepts/0/acceptance/", "/intercepts/0/mean_ladder/", "/intercepts/0/asymptotic/"}) {
    for (const char* part : {"value", "systematic", "chi2", "constant", "power", "inverse", "Y_min", "Y_max"})
      CHECK(at(fit + part) == ++expected);
  }
  CHECK(at("/points/0/jets/pt/edges") == std::vector{0.0, 1.0});
  CHECK((at("/intercepts/0/alpha_s") == "running" && at("/intercepts/0/scheme") == "local" &&
         at("/intercepts/0/mu") == 0.5));
  CHECK((at("/quantities/acceptance.sigma/units") == "GeV^-2" && at("/quantities/slope/units") == "1"));
  CHECK((at("/keys/model.mu/column") == "mu" && at("/keys/model.mu/units") == "GeV" &&
         at("/points/0/main") == "green"));
  CHECK((at("/quantities/jets.pt/kind") == "histogram" && at("/quantities/jets.pt/variable") == "pt" &&
         at("/quantities/jets.pt/variable_units") == "GeV" && at("/quantities/rung_interval/first") == 1));
  CHECK((at("/quantities/acceptance.total/kind") == "count" &&
         at("/quantities/acceptance.total/column") == "total"));
  auto rest = json;
  for (const char* name : {"points", "intercepts", "quantities", "keys"}) rest.erase(name);
  CHECK(rest ==
        nlohmann::json::parse(R"({"format": "bfklmpi", "version": 1, "complete": false, "method": "paper",
                                          "q_max": 100, "warnings": ["of the scan"], "run": {"ranks": 2}})"));
}

TEST_CASE("a result is read only by its own name and kind") {
  PointSummary point = blank_point(1);
  CHECK_THROWS(point.estimate("gren"));
  CHECK_THROWS(point.number("green"));
  CHECK_THROWS(point.set("green", 1.0));
}

TEST_CASE("the JSON summary is exact, and valid whatever it holds") {
  Summary summary = short_scan();
  PointSummary& point = summary.points[0];
  const Estimate green{std::nextafter(1e300, 0.0), 0.1 + 0.2};
  point.set("green", green);
  point.set("slope", Estimate{1, std::nan("")});
  point.set("effective_ladders", std::numeric_limits<double>::infinity());
  point.set("acceptance.total", (std::uint64_t{1} << 63) + 1);
  point.set("rung_interval", JudgedCurve{{Estimate{1, 2}, std::nullopt}, "too few"});
  point.warnings = {"caf\xe9 \"\n"};
  const auto json = nlohmann::json::parse(summary_json(summary, ""))["points"][0];
  CHECK(json["green"]["value"] == green.value);
  CHECK(json["green"]["error"] == green.error);
  CHECK(json["acceptance"]["total"].dump() == "9223372036854775809");
  CHECK(json["rung_interval"].dump() == R"({"error":[2.0,null],"reason":"too few","value":[1.0,null]})");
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

Pomeron intercept to quote, beside the leading-order BFKL value 4 ln 2 N_c alpha_s / pi
  alpha_s  mu [GeV]  scheme         fit        Delta     BFKL
      0.1         -       -  asymptotic  0.26470(10)  0.26476
  running       0.5   paper        none            -        -

The paper's fit at finite Y, ln sigma = c + b Y - (ln Y)/2. Its b is not the intercept
  alpha_s         fit            b  chi2/dof                                        remark
      0.1  acceptance  0.23750(20)   4e+03/3  does not describe the data; quote asymptotic

Warnings
  - Intercept at alpha_s = running: Too short.
  - Every point: Take more samples.
  - At (alpha_s, Y) = (0.1, 20): A heavy tail.
)");
}

TEST_CASE("scanned keys are columns and places, and added points take one line") {
  Summary summary = short_scan();
  summary.intercepts.clear();
  for (const double Y : {200, 400}) {
    PointSummary& added = summary.points.emplace_back(blank_point(Y));
    added.added = true;
    added.chains = 3;
    added.warnings = {"Not about the cross section."};
  }
  for (PointSummary& point : summary.points) point.settings = {{"model.kernel", "nll"}, {"model.mu", 0.25}};
  CHECK(summary_table(summary) == R"(Method exact. In brackets: the standard error, in the last digits.

Points
  alpha_s  model.kernel  model.mu   Y  G [GeV^-2]      slope  accepted
      0.1           nll      0.25  10  1.2500(12)          -     66.7%
      0.1           nll      0.25  20  2.5000(12)  0.250(10)     66.7%

Points added for the intercept; their results are in the JSON summary
  alpha_s  model.kernel  model.mu        Y (chains)
      0.1           nll      0.25  200 (3), 400 (3)

Warnings
  - Every point: Take more samples.
  - At (alpha_s, Y) = (0.1, 20) with model.kernel = nll, model.mu = 0.25: A heavy tail.
)");
  const auto json = nlohmann::json::parse(summary_json(summary, ""))["points"][2];
  CHECK(json["settings"].dump() == R"({"model.kernel":"nll","model.mu":0.25})");
  CHECK(json["added"] == true);
}

TEST_CASE("the table has a part for each kind of result") {
  const std::string table = summary_table(numbered_summary());
  for (const char* words : {"depend on the cut q_max = 100 GeV", "not finished", "ratio_to_born", "C_2/C_1",
                            "gap_fraction", "R-hat", "mean_ladder", "of the scan"}) {
    CHECK_MESSAGE(table.find(words) != std::string::npos, words);
  }
}
