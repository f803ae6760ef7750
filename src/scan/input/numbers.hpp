// Numbers from their text, whether it was quoted or not.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "scan/input/refusal.hpp"

namespace bfkl::input {

/// Whether `text` spells nan or inf.
bool is_non_finite(std::string_view text);

/// The cause to give for a number with a comma in it.
std::string comma_cause(std::string_view text);

/// A finite number, and never -0.
double to_number(std::string_view text, const Place& place);

/// A whole number from `least` to `most`, exactly; 50.0 and 1e6 are whole.
std::uint64_t to_count(std::string_view text, std::uint64_t least, std::uint64_t most, const Place& place);

}  // namespace bfkl::input
