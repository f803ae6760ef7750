#include "scan/plan/catalog.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <string>
#include <vector>

#include "scan/input/reader.hpp"

using namespace bfkl;

namespace {

using Names = std::vector<std::string>;

Config with_keys(const Names& overrides) {
  return parse_input("[scan]\nalpha_s = 0.1\nY = 10\n", "scan.toml", overrides);
}

/// Each series as "alpha_s key=value ...".
Names series_of(const std::vector<Config>& inputs) {
  const Catalog catalog(inputs);
  Names names;
  for (const CatalogSeries& series : catalog.series) {
    names.push_back(series.alpha_s ? fmt::format("{}", *series.alpha_s) : "running");
    for (const AxisValue& setting : series.settings) {
      std::visit([&](const auto& value) { names.back() += fmt::format(" {}={}", setting.key, value); },
                 setting.value);
    }
  }
  for (std::size_t point = 0; inputs.size() == 1 && point < catalog.points.size(); ++point)
    CHECK(catalog.points[point].index == point);
  return names;
}

}  // namespace

TEST_CASE("series go by alpha_s, then by the keys' names, each as typed") {
  CHECK(series_of({with_keys({"scan.alpha_s=[0.2, 0.1]", "scan.Y=[20, 10]", "model.mu=[2, 1]",
                              "model.q_a=[3]", "model.q_b=4", "model.dy_min=[0, 1]"})}) ==
        Names{"0.2 model.dy_min=0 model.mu=2 model.q_a=3", "0.2 model.dy_min=0 model.mu=1 model.q_a=3",
              "0.2 model.dy_min=1 model.mu=2 model.q_a=3", "0.2 model.dy_min=1 model.mu=1 model.q_a=3",
              "0.1 model.dy_min=0 model.mu=2 model.q_a=3", "0.1 model.dy_min=0 model.mu=1 model.q_a=3",
              "0.1 model.dy_min=1 model.mu=2 model.q_a=3", "0.1 model.dy_min=1 model.mu=1 model.q_a=3"});
}

TEST_CASE("a key multiplies only the series that it applies to") {
  CHECK(series_of({with_keys({"scan.alpha_s=[0.1, running]", "model.n_f=[4, 3]"})}) ==
        Names{"0.1", "running model.n_f=4", "running model.n_f=3"});
  const Config kinds =
      with_keys({"process.kind=[dijet, ladder]", "process.k_min=[5, 9]", "model.q_b=[1, 2]"});
  CHECK(series_of({kinds}) ==
        Names{"0.1 process.k_min=5 process.kind=dijet", "0.1 model.q_b=1 process.kind=ladder",
              "0.1 process.k_min=9 process.kind=dijet", "0.1 model.q_b=2 process.kind=ladder"});
  CHECK(kinds.point(2).model.dijet == DijetCuts{9, 9, {}});
}

TEST_CASE("runs that differ in a key are merged as a scan of it") {
  CHECK(series_of({with_keys({"model.mu=[1, 2]"}), with_keys({"model.mu=1", "model.q_b=3"}),
                   with_keys({"model.mu=2"})}) == Names{"0.1 model.mu=1 model.q_b=1.973269804",
                                                        "0.1 model.mu=1 model.q_b=3",
                                                        "0.1 model.mu=2 model.q_b=1.973269804"});
  CHECK(
      series_of({with_keys({"process.kind=dijet", "process.k_min=5", "model.mu=0.5"}),
                 with_keys({"process.kind=dijet", "process.k_min=9", "process.k_max=50", "model.mu=0.5"})}) ==
      Names{"0.1 process.k_max=none process.k_min=5", "0.1 process.k_max=50 process.k_min=9"});
}

TEST_CASE("different tables never go by one name") {
  const auto table = [](const std::string& phi, const std::string& label) {
    return with_keys({"process.kind=impact", "process.a={photon='T', Q=5}", "process.b.q=[1, 2]",
                      "process.b.phi=" + phi, "process.b.label=" + label, "model.mu=0.5"});
  };
  CHECK(series_of({table("[1, 1]", "fit"), table("[1, 2]", "fit"), table("[[1, 1], [1, 3]]", "default")}) ==
        Names{"0.1 process.b.table=fit", "0.1 process.b.table=fit#2", "0.1 process.b.table=#3"});
}
