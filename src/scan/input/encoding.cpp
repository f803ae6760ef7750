#include "scan/input/encoding.hpp"

#include <algorithm>
#include <array>

#include "scan/input/refusal.hpp"

namespace bfkl::input {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement_character = 0xfffd;

bool is_scalar_value(char32_t code) {
  return code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

void append_utf8(std::string& text, char32_t code) {
  constexpr std::array<char32_t, 4> lead{0, 0xc0, 0xe0, 0xf0};
  const int extra = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(lead[extra] | (code >> (6 * extra)));
  for (int i = extra - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3f));
}

/// Windows puts typographic quotes and dashes where Latin-1 has control codes.
char32_t from_latin1(unsigned char byte) {
  constexpr std::u32string_view from_0x91 = U"\u2018\u2019\u201c\u201d\u2022\u2013\u2014";
  if (byte >= 0x91 && byte <= 0x97) return from_0x91[byte - 0x91];
  return byte >= 0x80 && byte < 0xa0 ? replacement_character : byte;
}

struct CodeUnits {
  std::size_t width = 1;
  bool big_endian = false;
};

/// Without a byte-order mark, the zero bytes of the first character tell, since that one is ASCII.
CodeUnits detect_units(std::string_view bytes) {
  if (bytes.size() < 4) return {};
  if (bytes.substr(2, 2) == "\0\0"sv && bytes[0] != 0) return {4, false};
  if (bytes.starts_with("\0\0"sv)) return {4, true};
  if (bytes.starts_with("\xff\xfe") || bytes[1] == 0) return {2, false};
  if (bytes.starts_with("\xfe\xff") || bytes[0] == 0) return {2, true};
  return {};
}

std::string from_wide_units(std::string_view bytes, CodeUnits units) {
  const auto unit_at = [&](std::size_t at) {
    char32_t unit = 0;
    for (std::size_t i = 0; i < units.width && at + units.width <= bytes.size(); ++i) {
      unit = unit << 8 | static_cast<unsigned char>(bytes[at + (units.big_endian ? i : units.width - 1 - i)]);
    }
    return unit;
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += units.width) {
    char32_t code = unit_at(at);
    if (units.width == 2 && code >> 10 == 0x36 && unit_at(at + 2) >> 10 == 0x37) {  // a surrogate pair
      at += 2;
      code = 0x10000 + ((code & 0x3ff) << 10 | (unit_at(at) & 0x3ff));
    }
    append_utf8(text, is_scalar_value(code) ? code : replacement_character);
  }
  return text;
}

std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text.substr(i, 2) != "\r\n") plain += text[i] == '\r' ? '\n' : text[i];
  }
  return plain;
}

}  // namespace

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

Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const Character latin1{from_latin1(lead), 1};
  const std::size_t bytes = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc0 || lead > 0xf4 || text.size() < bytes) return latin1;
  char32_t code = lead & (0x7fU >> bytes);
  for (const char next : text.substr(1, bytes - 1)) {
    if (!is_continuation(next)) return latin1;
    code = code << 6 | (static_cast<unsigned char>(next) & 0x3f);
  }
  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  return code >= least[bytes] && is_scalar_value(code) ? Character{code, bytes} : latin1;
}

std::string as_utf8(std::string_view text) {
  std::string valid;
  while (!text.empty()) {
    const Character next = first_character(text);
    append_utf8(valid, next.code);
    text.remove_prefix(next.bytes);
  }
  return valid;
}

std::string decode_file(std::string_view bytes, const std::string& name) {
  if (bytes.starts_with("\x89HDF"))
    refuse({name, 0, ""}, "this is an HDF5 file, not a TOML input or a table");
  const CodeUnits units = detect_units(bytes);
  std::string text = with_plain_line_ends(units.width == 1 ? as_utf8(bytes) : from_wide_units(bytes, units));
  if (text.ends_with('\x1a')) text.pop_back();  // the end-of-file mark of DOS
  const auto zero = std::find(text.begin(), text.end(), '\0');
  if (zero != text.end()) {
    const auto line = static_cast<std::size_t>(1 + std::count(text.begin(), zero, '\n'));
    refuse({name, line, ""}, "a zero byte: this is not a text file, or it is damaged");
  }
  return text;
}

}  // namespace bfkl::input
