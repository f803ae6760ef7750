// The one form that every message about bad input takes.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace bfkl::input {

struct Place {
  std::string source;    ///< the file's name, or "--set ..."
  std::size_t line = 0;  ///< 0 if there is none
  std::string key;       ///< empty if there is none
};

/// One line, which reads "source:line: key: cause".
std::string refusal_text(const Place& place, const std::string& cause);

/// Throws that as an InputError.
[[noreturn]] void refuse(const Place& place, const std::string& cause);

/// The user's text, cut short enough for a message.
std::string excerpt(std::string_view text);

}  // namespace bfkl::input
