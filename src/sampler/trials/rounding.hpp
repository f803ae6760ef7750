// How far the sampler's floats can move a mean. Sampling does not average this away.
#pragma once

#include "bfkl/model.hpp"

namespace bfkl {

/// The relative error of the mean weight.
double rounding_error(const Model& model, double Y, double log_bound);

}  // namespace bfkl
