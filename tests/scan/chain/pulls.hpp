// Quoted errors against the scatter over seeds.
#pragma once

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cmath>
#include <string>
#include <vector>

#include "support/run_point.hpp"

namespace bfkl::test {

/// The pulls of the named results about those of `exact` must have the mean 0 and the spread 1. A result
/// may be null for at most `most_nulls` of the seeds.
inline void check_pulls(PointSpec spec, const PointSummary& exact, const std::vector<std::string>& names,
                        std::uint64_t most_nulls = 0) {
  constexpr std::uint64_t seeds = 200;  // so that the limits below are four standard deviations away
  spec.stored_ladders = 0;
  // Not RatioSums, whose mistakes would cancel here.
  std::vector<double> means(names.size());
  std::vector<double> squares(names.size());
  std::vector<double> runs(names.size());
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    const PointSummary point = run_point(spec, 1, seed);
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (!point.estimate(names[i])) continue;
      const Estimate found = point.estimate(names[i]).value();
      const double pull = (found.value - expected_of(exact, names[i]).value().value) / found.error;
      means[i] += pull;
      squares[i] += pull * pull;
      ++runs[i];
    }
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    CHECK(runs[i] >= seeds - most_nulls);
    means[i] /= runs[i];
    const double spread = std::sqrt(squares[i] / runs[i] - means[i] * means[i]);
    CHECK_MESSAGE((std::abs(means[i]) < 0.3 && spread > 0.8 && spread < 1.25),
                  fmt::format("pulls of {}: mean {:.2f}, spread {:.2f}", names[i], means[i], spread));
  }
}

}  // namespace bfkl::test
