// The defaults of a ladder whose ends are far above the infrared. A fixed coupling then has a massless limit,
// and a running one is taken at each propagator's own momentum.
#pragma once

#include "measure/observables/point_spec.hpp"
#include "measure/results/point_summary.hpp"

namespace bfkl {

struct HardEnds {
  double q_a = 0;  ///< GeV
  double q_b = 0;
  /// How far above those the ladder's weight lies, in ln q^2: fitted to the solver's shifts of 0.1%.
  double height = 0;
};

/// `spec.Y` is the longest of the scan.
void set_hard_defaults(const HardEnds& ends, PointSpec& spec);

/// If mu is as small as it can be, and the ladder reaches it all the same.
void warn_of_diffusion(const HardEnds& ends, const PointSpec& spec, PointSummary& point);

}  // namespace bfkl
