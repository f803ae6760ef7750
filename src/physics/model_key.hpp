// The one identity of a point, from which its random streams come.
#pragma once

#include <cstdint>
#include <vector>

#include "bfkl/model.hpp"

namespace bfkl {

/// Equal for two points exactly if they differ in no setting that they use. Seeds name their ladders through
/// it, so a new setting adds words only where it is not at its default.
std::vector<std::uint64_t> point_key(const Model& model, double Y);

}  // namespace bfkl
