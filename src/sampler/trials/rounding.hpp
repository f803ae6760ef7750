// How far the sampler's floats can move a mean. Sampling does not average this away.
#pragma once

#include "bfkl/model.hpp"

namespace bfkl {

/// The relative error of the mean weight.
double rounding_error(const Model& model, double Y, double log_bound);

/// That of trials with their angles is so many times as large: they read a part of the vertex off a mesh. The
/// trials' tests measure it.
constexpr double mesh_rounding_factor = 4;

}  // namespace bfkl
