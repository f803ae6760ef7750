#include "scan/input/refusal.hpp"

#include <algorithm>

#include "scan/input/encoding.hpp"
#include "scan/input/reader.hpp"

namespace bfkl::input {

std::string refusal_text(const Place& place, const std::string& cause) {
  std::string message = place.source;
  if (place.line > 0) message += ":" + std::to_string(place.line);
  if (!place.key.empty()) message += ": " + excerpt(place.key);
  message = as_utf8(message + ": " + cause);
  std::replace_if(message.begin(), message.end(), is_control, ' ');
  return message;
}

void refuse(const Place& place, const std::string& cause) {
  throw InputError(refusal_text(place, cause));
}

std::string excerpt(std::string_view text) {
  std::size_t length = 60;
  if (text.size() <= length) return std::string(text);
  while (length > 0 && (text[length] & 0xc0) == 0x80) --length;  // inside a character
  return std::string(text.substr(0, length)) + "...";
}

}  // namespace bfkl::input
