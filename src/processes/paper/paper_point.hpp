// What all chains of one point share in method `paper`. It comes from tables and from a pilot run with a
// stream of its own, so it depends on neither seed, chains nor samples.
#pragma once

#include <memory>

#include "measure/observables/point_spec.hpp"
#include "processes/paper/cut_kernel.hpp"
#include "processes/paper/mean_ladder.hpp"
#include "processes/paper/outlook.hpp"

namespace bfkl {

struct PaperPoint {
  std::shared_ptr<const CutKernel> kernel;
  Outlook outlook;
  MeanLadderTally mean_ladder;
  double rungs = 0;     ///< of a mean step-1 ladder, dropped ones included
  double log_unit = 0;  ///< roughly ln sigma; in this unit its fourth power fits a double
};

/// Built once a process.
std::shared_ptr<const PaperPoint> shared_paper_point(const PointSpec& spec);

}  // namespace bfkl
