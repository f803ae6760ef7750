// Numbers from their text, whether it was quoted or not.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "scan/input/refusal.hpp"

namespace bfkl::input {

/// Any number, nan and inf too, if that is all that `text` holds.
std::optional<double> parse_number(std::string_view text);
std::optional<std::uint64_t> parse_count(std::string_view text);

/// Whether `text` is like 20.000, which is twenty thousand in much of the world.
bool may_be_thousands(std::string_view text);

/// A finite number, and never -0.
double to_number(std::string_view text, const Place& place);

/// A whole number from `least` to `most`, exactly; 50.0 and 1e6 are whole.
std::uint64_t to_count(std::string_view text, std::uint64_t least, std::uint64_t most, const Place& place);

}  // namespace bfkl::input
