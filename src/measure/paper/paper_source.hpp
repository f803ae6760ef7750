// Method `paper`: ladders grown with psi held constant and a cut q_max, then Metropolis at fixed n.
#pragma once

#include <memory>

#include "measure/observables/batch_source.hpp"
#include "measure/observables/point_spec.hpp"

namespace bfkl {

/// Throws std::invalid_argument for dijets and for the collinear constraint, which the method does not have.
std::unique_ptr<BatchSource> make_paper_source(const PointSpec& spec);

}  // namespace bfkl
