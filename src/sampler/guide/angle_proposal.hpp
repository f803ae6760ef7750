// Proposes a rung's angle where the vertex depends on it. The angle is named by its turn, from -1 to 1:
// tan(phi / 2) = RungMomenta::cauchy_width() tan(pi turn / 2). So the turn is uniform under the wrapped
// Cauchy law. The proposal follows the size of the vertex between a few nodes.
#pragma once

#include <array>
#include <cstddef>

#include "physics/kernel.hpp"

namespace bfkl {

class AngleProposal {
 public:
  static constexpr std::size_t nodes = 12;
  using Nodes = std::array<double, nodes>;

  /// Closer at both ends, where the vertex has logarithms.
  static constexpr Nodes turns{0, 0.03, 0.1, 0.2, 0.33, 0.5, 0.67, 0.8, 0.9, 0.96, 0.99, 1};
  /// Of pi turn / 2, where each node takes the vertex.
  static const Nodes& sines();
  /// Of the largest node, that any node gets: a sketch's zero is not the vertex's.
  static constexpr double least_share = 0.03;

  AngleProposal(const Kernel& kernel, const RungMomenta& rung);

  /// Roughly the mean of |vertex| under the wrapped Cauchy law.
  double mass() const { return cumulative_.back(); }

  struct Draw {
    double turn = 0;
    double density = 0;  ///< over the uniform one
  };
  /// The plain form of what trials/nll_angle-inl.hpp does in vectors.
  Draw draw(double uniform) const;

 private:
  Nodes sizes_{};
  Nodes cumulative_{};
};

}  // namespace bfkl
