// Fills a user's observable from accepted ladders.
#pragma once

#include <memory>

#include "measure/observables/ladder_consumer.hpp"
#include "measure/observables/point_spec.hpp"

namespace bfkl {

/// The point's observable must have its library. This and the consumer throw OwnObservableError.
std::unique_ptr<LadderConsumer> make_own_tally(const PointSpec& spec);

}  // namespace bfkl
