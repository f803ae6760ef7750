// Ladders by the sizes of their momenta, with their angles integrated out: what Metropolis moves.
#pragma once

#include <vector>

#include "sampler/trials/ladder_list.hpp"

namespace bfkl {

struct RadialLadders : LadderList {
  // One entry a propagator.
  std::vector<double> q;     ///< |q| / mu
  std::vector<double> step;  ///< the next q less this one, exact where that would cancel; 0 for the last
  std::vector<double> dy;    ///< under the Regge factor: with dy_min, without the constraint's share

  void keep_first(std::size_t count) {
    list_first(count);
    for (std::vector<double>* column : {&q, &step, &dy}) column->resize(offset.back());
  }

  void clear() { keep_first(0); }
};

}  // namespace bfkl
