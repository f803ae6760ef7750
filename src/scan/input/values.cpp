#include "scan/input/values.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "scan/input/encoding.hpp"
#include "scan/input/numbers.hpp"

namespace bfkl::input {
namespace {

const std::string& single_value(const Entry& entry) {
  if (entry.node->kind == Node::Kind::list) refuse(entry.place, "takes one value, not a list");
  if (entry.node->kind == Node::Kind::table) refuse(entry.place, "takes one value, not a range or a table");
  return entry.node->text;
}

std::string interval_text(const Interval& allowed) {
  if (allowed.least == std::numeric_limits<double>::lowest()) return fmt::format("at most {}", allowed.most);
  std::string text = fmt::format("{} {}", allowed.above_least ? "above" : "at least", allowed.least);
  if (allowed.most < std::numeric_limits<double>::max()) text += fmt::format(" and at most {}", allowed.most);
  return text;
}

}  // namespace

double Entry::number(const Interval& allowed) const {
  const double value = to_number(single_value(*this), place);
  if (stored) return value;
  if (value < allowed.least || value > allowed.most || (allowed.above_least && value == allowed.least)) {
    refuse(place, fmt::format("must be {}, not {}", interval_text(allowed), value));
  }
  return value;
}

std::uint64_t Entry::count(std::uint64_t least, std::uint64_t most) const {
  if (stored) return to_count(single_value(*this), 0, std::numeric_limits<std::uint64_t>::max(), place);
  return to_count(single_value(*this), least, most, place);
}

std::string Entry::string() const {
  const std::string& text = single_value(*this);
  if (node->kind != Node::Kind::string) refuse(place, "must be text in quotes, not " + text);
  return text;
}

std::size_t Entry::choice(std::span<const std::string_view> words) const {
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (is(words[index])) return index;
  }
  refuse(place, fmt::format("must be {}, not \"{}\"", either_of(words), excerpt(single_value(*this))));
}

bool Entry::is(std::string_view word) const {
  return lower_case(trimmed(node->text)) == lower_case(word);
}

Entry Entry::part(const Node& item) const {
  return {
      &item, {place.source, item.line, item.name.empty() ? place.key : place.key + "." + item.name}, stored};
}

std::string either_of(std::span<const std::string_view> words) {
  return fmt::format("\"{}\"", fmt::join(words, "\" or \""));
}

std::string toml_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : as_utf8(text)) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += is_control(c) ? fmt::format("\\u{:04x}", static_cast<int>(c)) : std::string(1, c);
  }
  return quoted + '"';
}

}  // namespace bfkl::input
