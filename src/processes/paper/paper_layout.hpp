// How method `paper` divides a chain's trials. Changing any number here changes the bits of its results.
#pragma once

#include <cstddef>
#include <cstdint>

#include "measure/observables/point_spec.hpp"

namespace bfkl {

/// A group of trials is one unit of all errors: it has one population of walkers, and its ladders are tallied
/// together. A batch is a few groups, whose ladders are swept together.
struct PaperLayout {
  /// `rungs` are roughly those of a mean ladder.
  PaperLayout(const PointSpec& spec, double rungs);

  std::size_t walkers;  ///< in a population
  std::size_t stages;   ///< of the rapidity, with a resampling between each two
  std::uint64_t group_trials;
  double group_seconds;  ///< of CPU, on a recent processor with AVX-512
  std::uint64_t batch_groups;
};

}  // namespace bfkl
