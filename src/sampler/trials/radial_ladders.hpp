// Ladders by the sizes of their momenta: what Metropolis moves, and what a full Ladder is made from.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace bfkl {

struct RadialLadders {
  // One entry a ladder.
  /// Its number in the chain, rising. It picks the ladder's random numbers.
  std::vector<std::uint64_t> trial;
  std::vector<double> weight;
  /// One more entry: ladder j has the propagators offset[j] .. offset[j+1] - 1.
  std::vector<std::size_t> offset{0};

  // One entry a propagator.
  std::vector<double> q;     ///< |q| / mu
  std::vector<double> step;  ///< the next q less this one, exact where that would cancel; 0 for the last
  std::vector<double> dy;    ///< under the Regge factor: with dy_min, without the constraint's share
  /// The next rung's angle, as in angle_proposal.hpp. Empty while the angles are still integrated out.
  std::vector<double> turn;

  static constexpr std::array propagator_columns{&RadialLadders::q, &RadialLadders::step, &RadialLadders::dy,
                                                 &RadialLadders::turn};

  std::size_t size() const { return trial.size(); }
  std::size_t rungs(std::size_t ladder) const { return offset[ladder + 1] - offset[ladder] - 1; }

  void keep_first(std::size_t count) {
    trial.resize(count);
    weight.resize(count);
    offset.resize(count + 1);
    for (const auto column : propagator_columns) (this->*column).resize(offset.back());
  }

  void clear() { keep_first(0); }
};

}  // namespace bfkl
