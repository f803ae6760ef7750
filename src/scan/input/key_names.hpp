// From a name as typed to a known key or table.
#pragma once

#include <string>
#include <string_view>

#include "scan/input/refusal.hpp"

namespace bfkl::input {

/// The proper spelling of `place.key`, in whatever letter case. Refuses an unknown one, naming the nearest.
std::string known_name(const Place& place);

bool is_table_name(std::string_view name);

}  // namespace bfkl::input
