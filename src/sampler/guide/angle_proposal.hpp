// Proposes a rung's angle where the vertex depends on it. The angle is named by its turn, from -1 to 1, which
// is uniform under the wrapped Cauchy law. The proposal follows the size of the vertex between a few nodes.
#pragma once

#include <array>
#include <cstddef>

#include "physics/kernel.hpp"

namespace bfkl {

struct Angle {
  double one_less_cos = 0;
  double sine = 0;
};

Angle angle_at(const RungMomenta& rung, double turn);

class AngleProposal {
 public:
  static constexpr std::size_t nodes = 12;

  AngleProposal(const Kernel& kernel, const RungMomenta& rung);

  /// Roughly the mean of |vertex| under the wrapped Cauchy law.
  double mass() const { return cumulative_.back(); }

  struct Draw {
    double turn = 0;
    double density = 0;  ///< over the uniform one
  };
  Draw draw(double uniform) const;

 private:
  std::array<double, nodes> sizes_{};
  std::array<double, nodes> cumulative_{};
};

}  // namespace bfkl
