// Method `paper`: ladders grown with psi held constant and a cut q_max, then Metropolis at fixed n.
#pragma once

#include <memory>

#include "measure/observables/point_spec.hpp"
#include "measure/source/batch_source.hpp"

namespace bfkl {

/// Throws std::invalid_argument for free ends, the collinear constraint and kernels beyond leading order.
std::unique_ptr<BatchSource> make_paper_source(const PointSpec& spec);

}  // namespace bfkl
