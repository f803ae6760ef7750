// Method `exact` as a source of batches: trials, von Neumann, Metropolis, and their tallies.
#pragma once

#include <memory>

#include "measure/observables/batch_source.hpp"
#include "measure/observables/point_spec.hpp"

namespace bfkl {

std::unique_ptr<BatchSource> make_exact_source(const PointSpec& spec);

}  // namespace bfkl
