// How heavy a few trials may be before a point's results are withheld.
#include <doctest/doctest.h>

#include <string>

#include "formula_point.hpp"
#include "scan/chain/chain.hpp"
#include "scan/input/reader.hpp"
#include "scan/summary/point_reducer.hpp"

namespace bfkl::test {
namespace {

TEST_CASE("only jet events may have heavy trials, until one holds half the variance" *
          doctest::test_suite("slow")) {
  for (const std::string kind : {"jets", "dijet"}) {
    CAPTURE(kind);
    Config config = parse_input(
        "[scan]\nalpha_s = 'pdf'\nY = { edges = [2, 3] }\nsamples = 100_000\n[process]\nk_min = 35\n"
        "[collider]\nsqrt_s = 7000\n[output]\nladders = 0",
        "scan.toml", {"process.kind=" + kind}, InputUse::looking);
    const auto tables = formula_tables();
    config.partons[tables_name({}, kind == "jets")] = {1, tables->digest(), tables};
    const PointSpec spec = config.point(0);
    Chain chain;
    StoredLadders ladders;
    for (chain.start(spec, 1, 0); !chain.finished();) chain.advance(ladders);

    const auto is_given = [&](double variance_of_variance) {
      ChainState state = chain.state();
      state.totals.weight_fourths = variance_of_variance * state.totals.weight.aa * state.totals.weight.aa;
      PointReducer reducer(spec);
      reducer.add(state);
      const PointSummary point = reducer.summary();
      CHECK(point.unreliable != point.estimate("cross_section").has_value());
      return !point.unreliable;
    };
    CHECK(is_given(0.015));
    CHECK(is_given(0.2) == (kind == "jets"));
    CHECK(!is_given(0.3));
  }
}

}  // namespace
}  // namespace bfkl::test
