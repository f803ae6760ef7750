// The keys of [collider].
#pragma once

#include <vector>

#include "measure/process/key.hpp"

namespace bfkl {

/// They set PointSpec::collider.
std::vector<input::PointKey> collider_keys();

}  // namespace bfkl
