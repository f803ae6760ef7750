// Where a ladder starts between free ends, and whether it has any rung.
#pragma once

#include <vector>

#include "core/random.hpp"
#include "sampler/guide/guide.hpp"

namespace bfkl {

class FirstPropagators {
 public:
  /// `spare_Y` is Y less the two least intervals. Throws std::invalid_argument if no ladder fits.
  FirstPropagators(const Guide& guide, double spare_Y);

  struct Draw {
    bool has_rungs = true;
    double b = 0;
    double per_u = 0;  ///< one over the density in b
  };

  Draw draw(const std::array<std::uint32_t, 3>& random) const;

 private:
  /// A piece is chosen by its probability, and b is uniform in it.
  struct Pieces {
    std::vector<double> edges;
    std::vector<double> cumulative;  ///< at each edge, from 0 to 1
    /// For each value of a word's top bits, the first edge that its uniform number may lie below.
    std::vector<std::uint32_t> first_above;
    double log_total = 0;

    void fill(const std::vector<double>& log_weights);
  };

  Pieces with_rungs_;
  Pieces without_rungs_;
  double chance_of_no_rung_ = 0;
};

}  // namespace bfkl
