// Has Metropolis mixed? Each ladder is a Markov chain, and ladders of equal n share their distribution.
// The definitions are those of split R-hat and of the variogram estimate of autocorrelation, kept as sums.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "measure/observables/tallies.hpp"

namespace bfkl {

/// After which sweeps a ladder's probes are read.
struct TraceSchedule {
  static constexpr std::uint64_t fewest_sweeps = 4;  ///< with fewer there is no trace

  explicit TraceSchedule(std::uint64_t sweeps);

  std::vector<std::uint64_t> times;  ///< rising, up to `sweeps`; the first eighth is left out as warm-up
  std::vector<std::size_t> even;     ///< the evenly spaced ones among them, which R-hat splits in two
  /// Entry k lists the pairs of times that are 2^k sweeps apart.
  std::vector<std::vector<std::pair<std::size_t, std::size_t>>> pairs;
};

constexpr std::size_t probe_count = 2;

/// Adds one probe of one ladder, at the schedule's times.
void tally_trace(const TraceSchedule& schedule, std::size_t probe, std::size_t rungs,
                 std::span<const double> trace, Tallies& tallies);

struct Mixing {
  double r_hat = 0;
  double autocorrelation_time = 0;  ///< 1/2 + the sum of the autocorrelations, in sweeps
};

/// Empty without traces, or where the probe never moved.
std::optional<Mixing> diagnose_mixing(const TraceSchedule& schedule, std::size_t probe,
                                      const Tallies& tallies);

/// From the autocorrelations at the lags 1, 2, 4, ..., with exponentials between and after them.
double autocorrelation_time(std::span<const double> correlations);

}  // namespace bfkl
