#include "measure/observables/histogram_tally.hpp"

#include <doctest/doctest.h>

#include <cmath>

namespace bfkl::test {

TEST_CASE("a histogram gives entries a ladder per unit, and null where it is empty") {
  HistogramTally histogram({tally_named("test"), 3}, {0, 1, 3, 4, 8});
  Tallies tallies;
  for (int batch = 0; batch < 20; ++batch) {
    for (const double x : {-0.1, 0.0, 1.0, 2.9, 8.0, 8.1, std::nan("")}) histogram.fill(x, 10);
    histogram.end_batch(100, tallies);
  }
  const auto [found, reason] = histogram.finish(tallies, {.batches = 20});
  REQUIRE(found.density.size() == 4);
  CHECK(found.density[0].value_or(Estimate{}).value == 0.1);
  CHECK(found.density[1].value_or(Estimate{}).value == 0.1);
  CHECK((!found.density[2] && reason == too_few_ladders));
  CHECK(found.density[3].value_or(Estimate{}).value == 0.025);
}

TEST_CASE("an open histogram grows, and counts the batches that did not reach a bin") {
  HistogramTally histogram({tally_named("test")});
  Tallies tallies;
  RatioSums expected;
  for (const double weight : {0, 5, 0}) {
    if (weight > 0) histogram.fill(2.5, weight);
    histogram.end_batch(10, tallies);
    expected.add_unit(weight, 10);
  }
  CHECK(histogram.sums(tallies).size() == 3);
  CHECK(histogram.sums(tallies).back() == expected);
}

}  // namespace bfkl::test
