// Numbers that are typed as a range: from, to, and a step or a count.
#pragma once

#include <vector>

#include "scan/input/values.hpp"

namespace bfkl::input {

/// Rising.
std::vector<double> read_range(const Entry& entry, const Interval& allowed);

}  // namespace bfkl::input
