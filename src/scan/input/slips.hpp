// The words of a TOML text, and what people type in their place. Each `text` is the rest of the input.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "scan/input/refusal.hpp"

namespace bfkl::input {

constexpr std::string_view stray_backslash =
    "a backslash in double quotes starts an escape: use single quotes";

/// Spaces of every width, which come with text copied from a web page, and byte-order marks.
bool is_blank(char32_t code);

/// Of the unquoted key that starts `text`; 0 if there is none.
std::size_t key_length(std::string_view text);

/// Of the string that starts `text`, quotes included.
std::size_t string_length(std::string_view text, const Place& place);

/// The number or truth value that starts `text`. Refuses anything else.
std::string_view bare_value(std::string_view text, const Place& place);

/// Whether `word` is like 20.000, which is twenty thousand in much of the world.
bool may_be_thousands(std::string_view word);

/// What the commas of one list have looked like so far.
struct ListCommas {
  bool spaced = false;
  std::string suspect;  ///< a pair such as "12,5"
};

/// Refuses a decimal comma between `word` and `text`. `list` is null outside a list.
void check_comma_after(std::string_view word, std::string_view text, ListCommas* list, const Place& place);

/// The cause to give when `text` does not start with what is `expected`.
std::string unexpected(std::string_view text, std::string_view expected);

/// Advice, if there is any, on `text` that follows a complete value.
std::string hint_after_value(std::string_view text);

}  // namespace bfkl::input
