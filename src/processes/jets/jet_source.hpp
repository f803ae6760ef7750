// A chain's trials of jet events.
#pragma once

#include <memory>

#include "measure/observables/point_spec.hpp"
#include "measure/source/batch_source.hpp"

namespace bfkl {

/// `has_room` if the energy and y_max allow two jets.
std::unique_ptr<BatchSource> make_jet_source(const PointSpec& spec, bool has_room);

}  // namespace bfkl
