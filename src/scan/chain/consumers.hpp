// Which measurements of complete ladders a point asks for.
#pragma once

#include <memory>
#include <vector>

#include "measure/observables/ladder_consumer.hpp"
#include "measure/observables/point_spec.hpp"

namespace bfkl {

/// If there are none, a chain completes only the ladders that it stores.
std::vector<std::unique_ptr<LadderConsumer>> make_consumers(const PointSpec& spec);

}  // namespace bfkl
