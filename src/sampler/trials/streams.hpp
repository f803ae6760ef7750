// Which random stream belongs to which piece of work. Settings that a model does not use play no part.
#pragma once

#include <cstdint>

#include "bfkl/model.hpp"
#include "core/random.hpp"
#include "sampler/guide/reduced_model.hpp"

namespace bfkl {

Stream chain_stream(const Model& model, double Y, std::uint64_t seed, std::uint64_t chain);

/// For the run that sets the von Neumann bound: the same for every seed and chain.
Stream pilot_stream(const Model& model, double Y);

/// Keeps the trials of different targets apart. Those for G use `stream` itself.
Stream target_stream(const Stream& stream, Target target);

}  // namespace bfkl
