// The values of alpha_s or Y that a scan goes through: one, a list or a range.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scan/input/values.hpp"

namespace bfkl::input {

/// An empty value stands for "running".
using Axis = std::vector<std::optional<double>>;

/// In the order typed, and no value twice.
Axis read_axis(const Entry& entry, const Interval& allowed, bool may_run);

/// A list; or a range if the list is long and one gives it, since 100,000 values may not fit in an input.
std::string toml_axis(const Axis& axis);

}  // namespace bfkl::input
