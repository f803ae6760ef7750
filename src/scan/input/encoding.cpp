#include "scan/input/encoding.hpp"

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <iterator>

#include "scan/input/refusal.hpp"

namespace bfkl::input {

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

std::string as_utf8(std::string_view text) {
  namespace utf = boost::locale::utf;
  std::string valid;
  for (const char* at = text.begin(); at != text.end();) {
    const char* next = at;
    const utf::code_point code = utf::utf_traits<char>::decode(next, text.end());
    const bool is_valid = utf::is_valid_codepoint(code);
    utf::utf_traits<char>::encode(is_valid ? code : static_cast<unsigned char>(*at),
                                  std::back_inserter(valid));
    at = is_valid ? next : at + 1;
  }
  return valid;
}

std::vector<std::string> lines_of(std::string_view bytes, const std::string& name) {
  if (bytes.starts_with("\x89HDF"))
    refuse({name, 0, ""}, "this is an HDF5 file, not a TOML input or a table");
  if (bytes.starts_with("\xef\xbb\xbf")) bytes.remove_prefix(3);
  std::vector<std::string> lines;
  while (!bytes.empty()) {
    const std::string& line = lines.emplace_back(bytes.substr(0, bytes.find_first_of("\r\n")));
    if (line.find('\0') != std::string::npos || as_utf8(line) != line)
      refuse({name, lines.size(), ""}, "this is not text in UTF-8: save it as UTF-8");
    bytes.remove_prefix(line.size());
    bytes.remove_prefix(bytes.starts_with("\r\n") ? 2 : std::min<std::size_t>(bytes.size(), 1));
  }
  return lines;
}

}  // namespace bfkl::input
