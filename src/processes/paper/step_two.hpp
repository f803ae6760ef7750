// Step 2 of method `paper`: Metropolis at fixed n, watched for how well it mixes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "measure/observables/point_spec.hpp"
#include "measure/observables/tallies.hpp"
#include "processes/paper/mixing.hpp"
#include "sampler/metropolis/metropolis.hpp"

namespace bfkl {

class StepTwo {
 public:
  explicit StepTwo(const PointSpec& spec)
      : Y_(spec.Y), sweeps_(spec.sweeps), schedule_(spec.sweeps), metropolis_(spec.model) {}

  /// Makes all the sweeps, and tallies their moves and their mixing.
  void run(const Stream& stream, RadialLadders& ladders, Tallies& tallies);

  /// The records of the ladders `first` to `end` - 1.
  const LadderRecords& measure(const RadialLadders& ladders, std::size_t first, std::size_t end);

 private:
  void read_probes(const RadialLadders& ladders, std::size_t time);
  double* trace(std::size_t ladder, std::size_t probe);

  double Y_;
  std::uint64_t sweeps_;
  TraceSchedule schedule_;
  Metropolis metropolis_;
  std::vector<double> traces_;
  RadialLadders part_;
  LadderRecords records_;
};

}  // namespace bfkl
