// Clustering does not change under a boost along the beams. So an event gets its place in the laboratory
// last, among those places at which it passes the cuts.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "bfkl/jets.hpp"
#include "physics/jet_events.hpp"
#include "processes/jets/end_densities.hpp"

namespace bfkl {

class Placement {
 public:
  struct Draw {
    double y_a = 0;
    double volume = 0;  ///< its share of the integral over y_a; zero if no place is allowed
  };

  /// The jets' rapidities and `log_x` are those for y_a = 0.
  Draw draw(std::span<const Jet> jets, std::array<double, 2> log_x, const JetCuts& cuts,
            const EndDensities& densities, std::array<double, 2> uniforms);

 private:
  struct Range {
    double from = 0;
    double length = 0;
  };

  /// Returns their total length.
  double find_ranges(std::array<double, 2> log_x, const JetCuts& cuts);

  std::vector<Jet> hard_;  ///< from k_min on
  std::vector<Range> ranges_;
};

}  // namespace bfkl
