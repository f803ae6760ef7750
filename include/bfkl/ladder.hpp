// One sampled ladder. Transverse momenta are in GeV, and the first propagator lies along x.
#pragma once

#include <vector>

namespace bfkl {

struct Propagator {
  double dy = 0;  ///< the rapidity between its two rungs, or between a rung and an end
  double qx = 0;
  double qy = 0;
};

/// An emitted gluon. Its momentum q_i - q_{i+1} is exact even where that subtraction would cancel.
struct Gluon {
  double y = 0;
  double kx = 0;
  double ky = 0;
};

struct Ladder {
  double weight = 1;                    ///< 1 or -1, unless over the von Neumann bound
  std::vector<Propagator> propagators;  ///< n + 1 of them
  std::vector<Gluon> gluons;            ///< n of them
};

}  // namespace bfkl
