// How method `paper` divides a chain's trials. Changing any number here changes the bits of its results.
#pragma once

#include <cstddef>
#include <cstdint>

#include "measure/observables/point_spec.hpp"

namespace bfkl {

// It spends its time on sweeps, so it has defaults of its own.
constexpr std::uint64_t default_paper_samples = 512;
constexpr std::uint64_t default_paper_sweeps = 600;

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

/// Of a mean ladder, from a rough formula: for ordering tasks and for forecasts, never for results.
double paper_rungs(const PointSpec& spec);

}  // namespace bfkl
