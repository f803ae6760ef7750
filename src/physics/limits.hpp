// The models that the samplers are made and tested for.
#pragma once

#include "bfkl/model.hpp"

namespace bfkl {

/// Throws std::invalid_argument, naming the first rule that is broken.
void check_limits(const Model& model, double Y);

}  // namespace bfkl
