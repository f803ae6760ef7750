#include "scan/input/document.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <iterator>

#include "scan/input/screen.hpp"
#include "scan/input/slips.hpp"

namespace bfkl::input {
namespace {

std::string scalar_text(const toml::node& node) {
  if (const auto* string = node.as_string()) return string->get();
  if (const auto* integer = node.as_integer()) return std::to_string(integer->get());
  if (const auto* boolean = node.as_boolean()) return boolean->get() ? "true" : "false";
  // The screen lets no date through. A large float keeps its exponent, so that it is not taken for exact.
  const double number = node.value_or(0.0);
  return number < 0x1p53 ? fmt::format("{}", number) : fmt::format("{:.16e}", number);
}

Node plain_node(const toml::node& node, bool has_lines) {
  Node plain;
  plain.line = has_lines ? node.source().begin.line : 0;
  if (const auto* table = node.as_table()) {
    for (const auto& [name, item] : *table)
      plain.items.emplace_back(plain_node(item, has_lines)).name = name.str();
    std::stable_sort(plain.items.begin(), plain.items.end(),
                     [](const Node& a, const Node& b) { return a.line < b.line; });
  } else if (const auto* list = node.as_array()) {
    plain.kind = Node::Kind::list;
    plain.items.reserve(list->size());
    for (const toml::node& item : *list) plain.items.push_back(plain_node(item, has_lines));
  } else {
    plain.kind = node.is_string() ? Node::Kind::string : Node::Kind::other_scalar;
    plain.text = scalar_text(node);
  }
  return plain;
}

std::string parser_cause(std::string_view description) {
  const auto mentions = [&](std::string_view words) {
    return description.find(words) != std::string_view::npos;
  };
  if (mentions("cannot redefine")) return "is given twice";
  if (mentions("escape sequence")) return std::string(stray_backslash);
  return "not valid TOML: " + std::string(description.substr(0, 200));
}

}  // namespace

Node parse_document(std::string_view text, const Place& origin) {
  const ScreenedText screened = screen(text, origin);
  try {
    return plain_node(toml::parse(screened.toml), origin.line > 0);
  } catch (const toml::parse_error& error) {
    Place place = origin;
    if (origin.line > 0) place.line = error.source().begin.line;
    const auto next = screened.keys.upper_bound(place.line);
    if (next != screened.keys.begin()) place.key = std::prev(next)->second;
    refuse(place, parser_cause(error.description()));
  }
}

}  // namespace bfkl::input
