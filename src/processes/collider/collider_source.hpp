// Dijets at a collider as a source of batches.
#pragma once

#include <memory>

#include "measure/observables/point_spec.hpp"
#include "measure/source/batch_source.hpp"

namespace bfkl {

/// Where the energy leaves no room, all its trials have the weight 0.
std::unique_ptr<BatchSource> make_collider_source(const PointSpec& spec);

}  // namespace bfkl
