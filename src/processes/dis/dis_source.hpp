// The structure functions as a source of batches.
#pragma once

#include <memory>

#include "measure/observables/point_spec.hpp"
#include "measure/source/batch_source.hpp"

namespace bfkl::dis {

/// Sums over single trials, each of a part of the weight over the whole weight.
constexpr Slot longitudinal_sums{tally_named("structure_functions"), 0};
constexpr Slot charm_sums{longitudinal_sums.tally, 1};
constexpr Slot charm_longitudinal_sums{longitudinal_sums.tally, 2};

std::unique_ptr<BatchSource> make_dis_source(const PointSpec& spec);

}  // namespace bfkl::dis
