// Text as editors save it. Nothing here depends on the locale.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace bfkl::input {

constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

constexpr bool is_control(char c) {
  return static_cast<unsigned char>(c) < 0x20 || c == 0x7f;
}

/// Whether a byte of UTF-8 is other than the first of its character.
constexpr bool is_continuation(char c) {
  return (static_cast<unsigned char>(c) & 0xc0) == 0x80;
}

std::string lower_case(std::string_view text);

/// Without the spaces and tabs at its ends.
std::string_view trimmed(std::string_view text);

struct Character {
  char32_t code = 0;
  std::size_t bytes = 1;
};

/// The first character of a text that is not empty: UTF-8 if it is valid as such, else Windows' Latin-1.
Character first_character(std::string_view text);

/// Valid UTF-8, by the rule of `first_character`.
std::string as_utf8(std::string_view text);

/// A file in UTF-8, UTF-16, UTF-32 or Latin-1, as UTF-8 with "\n" at the ends of lines.
std::string decode_file(std::string_view bytes, const std::string& name);

}  // namespace bfkl::input
