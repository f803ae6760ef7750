// Method `exact` as a source of batches: trials, von Neumann, Metropolis, and their tallies.
#pragma once

#include <memory>

#include "measure/observables/point_spec.hpp"
#include "measure/source/batch_source.hpp"

namespace bfkl {

std::unique_ptr<BatchSource> make_exact_source(const PointSpec& spec);

}  // namespace bfkl
