#include <doctest/doctest.h>

#include <cmath>
#include <numeric>

#include "core/line_weights.hpp"
#include "core/ratio_sums.hpp"

using namespace bfkl;

TEST_CASE("with equal denominators a ratio is the mean and its standard error") {
  RatioSums sums;
  for (const double value : {1.0, 2.0, 6.0}) sums.add_unit(value, 1);
  CHECK(sums.estimate()->value == 3);
  CHECK(sums.estimate()->error == doctest::Approx(std::sqrt(7.0 / 3)));
}

TEST_CASE("a ratio that is the same in every unit has no error") {
  RatioSums sums;
  for (const double weight : {1.0, 8.0, 0.25}) sums.add_unit(2 * weight, weight);
  CHECK(sums.estimate() == Estimate{2, 0});
}

TEST_CASE("fewer than two units give no estimate") {
  RatioSums sums;
  CHECK(!sums.estimate());
  sums.add_unit(1, 3);
  sums.add_unit(0, 0);
  CHECK(!sums.estimate());
}

TEST_CASE("merging with scales is adding scaled units") {
  RatioSums part;
  part.add_unit(3, 5);
  RatioSums merged;
  merged.merge(part, 2, 4);
  RatioSums direct;
  direct.add_unit(6, 20);
  CHECK(merged == direct);
}

TEST_CASE("line weights give the least-squares line") {
  const std::vector<double> x{0, 1, 3};
  const std::vector<double> data{1, 2, 2};
  const LineWeights line(x);
  CHECK(std::inner_product(data.begin(), data.end(), line.slope.begin(), 0.0) == doctest::Approx(2.0 / 7));
  CHECK(std::inner_product(data.begin(), data.end(), line.offset.begin(), 0.0) == doctest::Approx(9.0 / 7));
}
