// A ladder as a collision of massless partons.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "bfkl/ladder.hpp"

namespace bfkl {

/// Energies grow as exp(Y/2), and a double ends at exp(709).
constexpr double largest_event_Y = 1000;

/// In GeV.
struct FourMomentum {
  double px = 0;
  double py = 0;
  double pz = 0;
  double e = 0;
};

struct Partons {
  std::array<FourMomentum, 2> incoming;  ///< along -z, then along +z; their sum is that of `outgoing`
  std::vector<FourMomentum> outgoing;    ///< in rising rapidity: -q_1, each q_i - q_{i+1}, then q_{n+1}
};

/// In the frame where the first end has the rapidity `y_a`, by default -Y/2. Throws std::overflow_error if an
/// energy is beyond a double.
Partons partons_of(std::span<const Propagator> propagators, double Y, std::optional<double> y_a = {});

/// The gluons between stored propagators.
std::vector<Gluon> gluons_of(std::span<const Propagator> propagators);

}  // namespace bfkl
