#include "processes/paper/paper_layout.hpp"

#include <algorithm>

namespace bfkl {
namespace {

constexpr double seconds_per_swept_rung = 19e-9;
constexpr double seconds_per_walker_rung = 110e-9;
constexpr double sweeps_of_overhead = 20;  // step 1, the probes and the tallies

/// A batch cannot be interrupted.
constexpr double batch_seconds = 0.5;

}  // namespace

PaperLayout::PaperLayout(const PointSpec& spec, double rungs)
    // The relative variance of a population's estimate is a few times its rungs over its walkers.
    : walkers(static_cast<std::size_t>(std::clamp(16 * rungs, 256.0, 2048.0))),
      stages(static_cast<std::size_t>(rungs / 2) + 2) {
  const double ladder_seconds =
      (rungs + 1) * (static_cast<double>(spec.sweeps) + sweeps_of_overhead) * seconds_per_swept_rung;
  // Ladders are swept eight at a time, and even one chain should have 16 groups.
  const auto vectors = static_cast<std::uint64_t>(std::clamp(batch_seconds / (8 * ladder_seconds), 1.0, 4.0));
  group_trials = std::clamp<std::uint64_t>(spec.samples / 16, 1, 8 * vectors);
  group_seconds = static_cast<double>(group_trials) * ladder_seconds +
                  (rungs + 1) * static_cast<double>(walkers) * seconds_per_walker_rung;
  batch_groups = static_cast<std::uint64_t>(std::clamp(batch_seconds / group_seconds, 1.0, 16.0));
}

}  // namespace bfkl
