// Text is UTF-8. Nothing here depends on the locale.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bfkl::input {

constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

constexpr bool is_control(char c) {
  return static_cast<unsigned char>(c) < 0x20 || c == 0x7f;
}

std::string lower_case(std::string_view text);

/// Without the spaces and tabs at its ends.
std::string_view trimmed(std::string_view text);

/// For showing a name that may hold any bytes. One that is not UTF-8 becomes the character of its number.
std::string as_utf8(std::string_view text);

/// The lines of a file, without their ends and without a byte-order mark. Refuses all but UTF-8.
std::vector<std::string> lines_of(std::string_view bytes, const std::string& name);

}  // namespace bfkl::input
