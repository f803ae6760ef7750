// Numbers that are typed as a range: from, to, and a step or a count.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scan/input/values.hpp"

namespace bfkl::input {

/// Rising.
std::vector<double> read_range(const Entry& entry, const Interval& allowed);

/// A range that reads back to exactly these numbers, if one is found. There are at least two.
std::optional<std::string> toml_range(const std::vector<double>& numbers);

}  // namespace bfkl::input
