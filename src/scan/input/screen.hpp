// A pass over the text before the TOML parser sees it. The parser recurses without limit on dotted keys,
// takes quadratic time over many tables, asserts on some malformed text and never names the key in a message.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>

#include "scan/input/refusal.hpp"

namespace bfkl::input {

struct ScreenedText {
  std::string toml;                         ///< line for line, without comments and with plain spaces
  std::map<std::size_t, std::string> keys;  ///< by the line on which each statement begins
};

/// Refuses what is too large or too deep, and the typing slips that deserve a message of their own.
/// `text` is UTF-8. `origin` is its file at line 1, or an override with its key and no line.
ScreenedText screen(std::string_view text, const Place& origin);

}  // namespace bfkl::input
