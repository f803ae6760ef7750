#include "measure/results/judge.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <functional>

namespace bfkl::test {
namespace {

constexpr Sample hundred_batches{.ladder_weight = 1, .batches = 100};

RatioSums of_batches(
    const std::function<double(int)>& numerator,
    const std::function<double(int)>& denominator = [](int) { return 1000.0; }) {
  RatioSums sums;
  for (int batch = 0; batch < 100; ++batch) sums.add_unit(numerator(batch), denominator(batch));
  return sums;
}

double sign_of(int batch) {
  return batch % 2 == 0 ? 1 : -1;
}

}  // namespace

TEST_CASE("a bin needs the weight of fifty typical ladders, however well it seems to be measured") {
  const auto with_ladders = [](int count) { return of_batches([=](int i) { return i < count ? 1 : 0; }); };
  CHECK(hundred_batches.share(with_ladders(51)).value == with_ladders(51).estimate());
  CHECK(hundred_batches.bin(with_ladders(51)).value.value_or(Estimate{}).error ==
        doctest::Approx(1.22 * 1.04 * with_ladders(51).estimate().value_or(Estimate{}).error)
            .epsilon(0.01)
            .scale(0));
  const RatioSums light = of_batches([](int i) { return 0.01 + 1e-4 * sign_of(i); });
  for (const RatioSums& sums : {with_ladders(0), with_ladders(49), light}) {
    CHECK(!hundred_batches.bin(sums).value);
    CHECK(hundred_batches.bin(sums).reason == too_few_ladders);
  }
  CHECK(hundred_batches.bin(light, 0.01).value);
}

TEST_CASE("a bin whose many ladders cancel is zero within its error") {
  const RatioSums sums = of_batches(sign_of);
  CHECK(hundred_batches.share(sums).value == sums.estimate());
}

TEST_CASE("a share that all ladders seem to have allows for those that were not drawn") {
  const Estimate all = hundred_batches.share(of_batches([](int) { return 1000; })).value.value_or(Estimate{});
  CHECK(all.value == 1);
  CHECK(all.error * 100'000 == doctest::Approx(std::sqrt(50)));
}

TEST_CASE("a ratio needs ten batches, and a denominator that stands out from its cancelling signs") {
  const auto over = [](double mean) {
    return of_batches([](int) { return 1; }, [=](int i) { return mean + 10 * sign_of(i); });
  };
  CHECK(hundred_batches.ratio(over(11)).value);
  CHECK(hundred_batches.ratio(over(-11)).value);
  for (const double mean : {0, 3, 9}) {
    CHECK(!hundred_batches.ratio(over(mean)).value);
    CHECK(hundred_batches.ratio(over(mean)).reason.find("signs cancel") != std::string::npos);
  }
  CHECK(Sample{}
            .ratio(of_batches(sign_of, [](int i) { return i < 9 ? 1 : 0; }))
            .reason.starts_with("too few batches"));
  CHECK(Sample{.ladder_weight = 30, .batches = 100}.mean(over(11)).reason == too_few_ladders);
}

}  // namespace bfkl::test
