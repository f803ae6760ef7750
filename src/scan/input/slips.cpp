#include "scan/input/slips.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scan/input/encoding.hpp"
#include "scan/input/numbers.hpp"

namespace bfkl::input {
namespace {

constexpr std::string_view straight_quotes = "typographic quotes: use straight ones (\")";

bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

bool is_typographic_quote(char32_t code) {
  return (code >= 0x2018 && code <= 0x201f) || code == 0xab || code == 0xbb || code == 0x2033;
}

template <class Test>
std::string_view leading(std::string_view text, Test test) {
  return text.substr(
      0, static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), test) - text.begin()));
}

bool is_digits(std::string_view word) {
  return !word.empty() && leading(word, is_digit).size() == word.size();
}

bool has_typographic_quote(std::string_view text) {
  for (; !text.empty(); text.remove_prefix(first_character(text).bytes)) {
    if (is_typographic_quote(first_character(text).code)) return true;
  }
  return false;
}

/// TOML wants a digit on each side of the point, and no zeros in front.
bool is_toml_spelling(std::string_view number) {
  if (number.starts_with('+') || number.starts_with('-')) number.remove_prefix(1);
  if (number.size() > 1 && number[0] == '0' && is_digit(number[1])) return false;
  const std::size_t point = number.find('.');
  return point == std::string_view::npos || (point > 0 && is_digits(number.substr(point + 1, 1)));
}

}  // namespace

bool is_blank(char32_t code) {
  constexpr std::u32string_view others = U" \t\f\u00a0\u202f\u205f\u2060\u3000\ufeff";
  return (code >= 0x2000 && code <= 0x200f) || others.find(code) != std::u32string_view::npos;
}

std::size_t key_length(std::string_view text) {
  return leading(text, [](char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '-'; }).size();
}

std::size_t string_length(std::string_view text, const Place& place) {
  const char quote = text.front();
  const bool multiline = text.starts_with(std::string(3, quote));
  const std::string_view delimiter = text.substr(0, multiline ? 3 : 1);
  std::size_t at = delimiter.size();
  for (; at < text.size() && (multiline || text[at] != '\n'); ++at) {
    if (text.substr(at).starts_with(delimiter)) {
      // Up to two more quotes belong to the text of a multi-line string.
      return at + leading(text.substr(at, multiline ? 5 : 1), [&](char c) { return c == quote; }).size();
    }
    if (text[at] != '\\' || quote != '"' || ++at == text.size()) continue;
    // toml++ 3.3 has undefined behaviour on letters beyond ASCII after a backslash, or after a continued
    // line.
    if (!is_letter(text[at]) && text[at] != '"' && text[at] != '\\')
      refuse(place, std::string(stray_backslash));
  }
  refuse(place, std::string(has_typographic_quote(text.substr(0, at)) ? straight_quotes
                                                                      : "the closing quote is missing"));
}

std::string_view bare_value(std::string_view text, const Place& place) {
  const std::string_view word = leading(text, [](char c) {
    return c > ' ' && c < 0x7f && std::string_view(",]}#;").find(c) == std::string_view::npos;
  });
  if (word.empty()) refuse(place, unexpected(text, "a value"));
  if (const std::string_view rest = text.substr(word.size()); !rest.empty()) {
    const char32_t next = first_character(rest).code;
    if (next >= 0x80 && !is_blank(next)) refuse(place, unexpected(rest, "the end of the value"));
  }
  const bool other_base = word.starts_with("0x") || word.starts_with("0o") || word.starts_with("0b");
  if (word == "true" || word == "false" || other_base) return word;
  if (is_letter(word.front()) && !is_non_finite(word)) {
    refuse(place, fmt::format("text goes in quotes: write \"{}\"", excerpt(word)));
  }
  const double number = to_number(word, place);
  if (!is_toml_spelling(word))
    refuse(place, fmt::format("TOML does not allow {}: write {}", excerpt(word), number));
  return word;
}

bool may_be_thousands(std::string_view word) {
  return word.ends_with(".000") && word.size() <= 7 && word.front() != '0' &&
         is_digits(word.substr(0, word.size() - 4));
}

void check_comma_after(std::string_view word, std::string_view text, ListCommas* list, const Place& place) {
  if (!text.starts_with(',')) return;
  const std::string_view next = leading(text.substr(1), is_digit);
  const auto pair = [&] { return excerpt(word) + "," + excerpt(next); };
  if (list == nullptr) {
    if (!next.empty()) refuse(place, comma_cause(pair()));
    return;
  }
  // [10,20] is two numbers, but no number is written 05, and [12,5, 20] most likely means 12.5.
  if (is_digits(word) && !next.empty() && !text.substr(1 + next.size()).starts_with('.')) {
    if (next.size() > 1 && next.front() == '0') refuse(place, comma_cause(pair()));
    if (std::pair(next.size(), next) < std::pair(word.size(), word)) list->suspect = pair();
  }
  list->spaced = list->spaced || text.starts_with(", ");
  if (list->spaced && !list->suspect.empty()) {
    refuse(place, list->suspect + " looks like a decimal comma: write a point, or a space after the comma");
  }
}

std::string unexpected(std::string_view text, std::string_view expected) {
  const char32_t code = first_character(text).code;
  if (is_typographic_quote(code)) return std::string(straight_quotes);
  if (code == 0x2212 || (code >= 0x2010 && code <= 0x2015)) return "a typographic dash: use a plain one (-)";
  if (code < 0x20 || code == 0x7f) {
    return fmt::format("expected {}, found the control character {}", expected, static_cast<int>(code));
  }
  const bool comment = text.starts_with("//") || text.starts_with(';') || text.starts_with('!');
  return fmt::format("expected {}, found '{}'{}", expected, excerpt(text.substr(0, text.find('\n'))),
                     comment ? "; a comment starts with #" : "");
}

std::string hint_after_value(std::string_view text) {
  if (text.starts_with(',')) return "; a list goes in brackets, as in [10, 20]";
  if (lower_case(text.substr(1, 2)) == "ev") return "; momenta are in GeV, and written without the unit";
  return "";
}

}  // namespace bfkl::input
