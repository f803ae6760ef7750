// Reads the results of a user's observable off its sums. None of the user's code runs here.
#pragma once

#include "measure/observables/point_spec.hpp"
#include "measure/observables/tallies.hpp"
#include "measure/results/point_summary.hpp"

namespace bfkl {

/// With `spec.observable`, adds the group `observable` to the point and to each of its `variations`, and
/// warns of errors that cannot be trusted.
void summarise_own_observable(const PointSpec& spec, const Tallies& tallies, PointSummary& point);

}  // namespace bfkl
