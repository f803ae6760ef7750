// Rough sizes of a chain of method `paper`, from a formula: for ordering tasks and for forecasts.
#pragma once

#include "measure/observables/point_spec.hpp"

namespace bfkl {

/// Of a mean ladder.
double paper_rungs(const PointSpec& spec);

/// Of CPU for one chain, on a recent processor with AVX-512.
double paper_seconds(const PointSpec& spec);

}  // namespace bfkl
