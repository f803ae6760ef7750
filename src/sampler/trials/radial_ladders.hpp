// Ladders with their azimuths integrated out: what Metropolis moves, and what a full Ladder is made from.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace bfkl {

struct RadialLadders {
  // One entry a ladder.
  std::vector<std::uint64_t>
      trial;  ///< its number in the chain, rising; it picks the ladder's random numbers
  std::vector<double> weight;
  std::vector<std::size_t> offset{
      0};  ///< one more entry: ladder j has propagators offset[j] .. offset[j+1] - 1

  // One entry a propagator.
  std::vector<double> q;     ///< |q| / mu
  std::vector<double> step;  ///< the next q less this one, exact where that would cancel; 0 for the last
  std::vector<double>
      dy;  ///< the interval under the Regge factor: with dy_min, without the constraint's share

  std::size_t size() const { return trial.size(); }
  std::size_t rungs(std::size_t ladder) const { return offset[ladder + 1] - offset[ladder] - 1; }

  void clear() {
    trial.clear();
    weight.clear();
    offset.assign(1, 0);
    q.clear();
    step.clear();
    dy.clear();
  }
};

}  // namespace bfkl
