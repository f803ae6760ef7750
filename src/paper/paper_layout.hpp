// How method `paper` divides a chain's trials.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace bfkl {

/// A group of trials is one unit of all errors. It has one population of walkers, and its ladders are tallied
/// together. Even one chain has 16 groups, if it has as many trials.
constexpr std::uint64_t trials_per_group(std::uint64_t samples) {
  return std::clamp<std::uint64_t>(samples / 16, 1, 32);
}

/// The relative variance of a population's estimate is one to five times its rungs over its walkers.
constexpr std::size_t walkers_per_population(double rungs) {
  return static_cast<std::size_t>(std::clamp(16 * rungs, 256.0, 2048.0));
}

// CPU time on a recent processor with AVX-512. These size the batches, so changing them changes the bits.
constexpr double seconds_per_swept_rung = 21e-9;
constexpr double seconds_per_walker_rung = 110e-9;

constexpr double group_seconds(double rungs, double trials, std::uint64_t sweeps) {
  return (rungs + 1) * (trials * (static_cast<double>(sweeps) + 20) * seconds_per_swept_rung +
                        static_cast<double>(walkers_per_population(rungs)) * seconds_per_walker_rung);
}

}  // namespace bfkl
