#include "processes/paper/mixing.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/random.hpp"

namespace bfkl::test {
namespace {

/// A stationary process with the autocorrelation memory^lag, at the schedule's times.
std::vector<double> autoregressive_trace(const TraceSchedule& schedule, double memory, double mean,
                                         std::uint64_t number) {
  RandomSequence random({3, 1, 4}, Purpose::rungs, number);
  std::vector<double> trace;
  double value = random.uniform() - 0.5;
  std::uint64_t now = 0;
  for (const std::uint64_t time : schedule.times) {
    const double kept = std::pow(memory, time - std::exchange(now, time));
    value = kept * value + std::sqrt(1 - kept * kept) * (random.uniform() - 0.5);
    trace.push_back(mean + value);
  }
  return trace;
}

std::pair<double, double> mean_and_variance(const std::vector<double>& values) {
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return {mean, squares / (count - 1)};
}

}  // namespace

TEST_CASE("a schedule splits evenly, ends with the last sweep and has pairs at each lag") {
  for (const std::uint64_t sweeps : {4ULL, 5ULL, 31ULL, 32ULL, 33ULL, 64ULL, 65ULL, 1000ULL, 1ULL << 40}) {
    const TraceSchedule schedule(sweeps);
    CHECK(schedule.times.back() == sweeps);
    CHECK(schedule.times.front() > sweeps / 8);
    CHECK(std::ranges::adjacent_find(schedule.times, std::greater_equal()) == schedule.times.end());
    CHECK((schedule.even.size() >= 4 && schedule.even.size() % 2 == 0));
    REQUIRE(!schedule.pairs.empty());
    for (const auto& pairs : schedule.pairs) CHECK(!pairs.empty());
  }
  CHECK(TraceSchedule(3).times.empty());
}

TEST_CASE("split R-hat from merged sums equals its definition on whole traces") {
  const TraceSchedule schedule(100);
  Tallies merged;
  std::vector<double> means, variances;
  for (std::uint64_t number = 0; number < 9; ++number) {
    const std::vector<double> trace = autoregressive_trace(schedule, 0.95, 2, number);
    Tallies chain;
    tally_trace(schedule, 1, 7, trace, chain);
    merged.merge(chain, 1);
    std::array<std::vector<double>, 2> halves;
    for (std::size_t i = 0; i < schedule.even.size(); ++i)
      halves[2 * i / schedule.even.size()].push_back(trace[schedule.even[i]]);
    for (const std::vector<double>& half : halves) {
      means.push_back(mean_and_variance(half).first);
      variances.push_back(mean_and_variance(half).second);
    }
  }
  const double length = static_cast<double>(schedule.even.size()) / 2;
  const double between = length * mean_and_variance(means).second;
  const double within = mean_and_variance(variances).first;
  const double r_hat = std::sqrt(((length - 1) * within + between) / length / within);
  CHECK(diagnose_mixing(schedule, 1, merged).value_or(Mixing{}).r_hat ==
        doctest::Approx(r_hat).epsilon(1e-12));
  CHECK(!diagnose_mixing(schedule, 0, merged));
}

TEST_CASE("the autocorrelation time of an autoregressive process is found, whatever the mean at each n") {
  const TraceSchedule schedule(1000);
  for (const double memory : {0.0, 0.6, 0.97, 0.999}) {
    Tallies tallies;
    for (std::uint64_t number = 0; number < 8000; ++number) {
      const std::size_t rungs = number % 5;
      tally_trace(schedule, 0, rungs,
                  autoregressive_trace(schedule, memory, static_cast<double>(rungs), number), tallies);
    }
    const Mixing mixing = diagnose_mixing(schedule, 0, tallies).value_or(Mixing{});
    INFO("memory ", memory);
    CHECK(mixing.autocorrelation_time == doctest::Approx(0.5 + memory / (1 - memory)).epsilon(0.08).scale(0));
    CHECK((mixing.r_hat > 1.2) == (memory == 0.999));
  }
}

TEST_CASE("exact exponential correlations give the exact time") {
  std::vector<double> correlations;
  for (const int lag : {1, 2, 4, 8, 16}) correlations.push_back(std::pow(0.9, lag));
  CHECK(autocorrelation_time(correlations) == doctest::Approx(9.5).epsilon(1e-12));
}

TEST_CASE("a probe that never moves has no diagnosis") {
  const TraceSchedule schedule(8);
  Tallies tallies;
  tally_trace(schedule, 0, 1, std::vector<double>(schedule.times.size(), 0), tallies);
  CHECK(!diagnose_mixing(schedule, 0, tallies));
}

}  // namespace bfkl::test
