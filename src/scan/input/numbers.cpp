#include "scan/input/numbers.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <string>

#include "scan/input/encoding.hpp"

namespace bfkl::input {
namespace {

/// Without what TOML allows and from_chars does not: a plus sign, and underscores between digits.
std::string plain_number(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool between_digits =
        i > 0 && i + 1 < text.size() && is_digit(text[i - 1]) && is_digit(text[i + 1]);
    if (text[i] != '_' || !between_digits) plain += text[i];
  }
  return plain;
}

template <class Number>
std::optional<Number> whole_text_as(std::string_view typed) {
  const std::string text = plain_number(typed);
  Number number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

/// Above 2^53 a double may not be the number that was typed, unless that had few digits, like 1e18.
std::optional<std::uint64_t> exact_count(double whole) {
  if (whole < 0 || whole >= 0x1p63) return {};
  const auto count = static_cast<std::uint64_t>(whole);
  if (whole >= 0x1p53 && count % 10'000 != 0) return {};
  return count;
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  return whole_text_as<double>(text);
}

std::optional<std::uint64_t> parse_count(std::string_view text) {
  return whole_text_as<std::uint64_t>(text);
}

bool may_be_thousands(std::string_view text) {
  return text.ends_with(".000") && text.size() <= 7 && is_digit(text.front()) && text.front() != '0';
}

double to_number(std::string_view text, const Place& place) {
  const std::optional<double> number = parse_number(text);
  if (!number) {
    refuse(place,
           fmt::format("'{}' is not a number. Write numbers like 0.5 or 20_000, lists like [10, 20], and "
                       "ranges like {{ from = 10, to = 50, step = 10 }}",
                       excerpt(text)));
  }
  if (!std::isfinite(*number)) refuse(place, fmt::format("must be a finite number, not {}", excerpt(text)));
  return *number + 0.0;
}

std::uint64_t to_count(std::string_view text, std::uint64_t least, std::uint64_t most, const Place& place) {
  if (may_be_thousands(text)) {
    refuse(place,
           fmt::format("{0} is ambiguous: write {1} or {1}_000", text, text.substr(0, text.find('.'))));
  }
  std::optional<std::uint64_t> count = parse_count(text);
  if (!count) {
    const double number = to_number(text, place);
    if (number != std::floor(number))
      refuse(place, fmt::format("must be a whole number, not {}", excerpt(text)));
    count = exact_count(number);
    if (!count && number > 0 && number < static_cast<double>(most)) {
      refuse(place, "a count this large must be written with all its digits, and no point");
    }
  }
  if (!count || *count < least || *count > most) {
    refuse(place, fmt::format("must be from {} to {}, not {}", least, most, excerpt(text)));
  }
  return *count;
}

}  // namespace bfkl::input
