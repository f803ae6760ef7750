#include "scan/input/document.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "scan/input/encoding.hpp"
#include "scan/input/limits.hpp"
#include "scan/input/numbers.hpp"

namespace bfkl::input {
namespace {

class Document {
 public:
  Document(std::string_view bytes, Place origin)
      : lines_(lines_of(bytes, origin.source)), origin_(std::move(origin)) {
    // No-break spaces come with text that is copied from a page. Within quotes they are the user's text.
    for (std::string& line : lines_) {
      while (line.find("\u00a0") < line.find_first_of("\"'")) line.replace(line.find("\u00a0"), 2, " ");
    }
  }

  Node parse() const try {
    check_size();
    return plain_node(toml::parse(fmt::format("{}\n", fmt::join(lines_, "\n"))), 0);
  } catch (const toml::parse_error& error) {
    const std::string_view cause = error.description().substr(0, 150);
    refuse_line(
        error.source().begin.line,
        cause.find("redefine") != std::string_view::npos
            ? "is given twice"
            : fmt::format(R"(not valid TOML ({}). Write numbers like 0.5 or 20_000, with no unit, lists )"
                          R"(like [10, 20], and text in straight quotes, like 'text')",
                          cause));
  }

 private:
  /// The parser recurses on dotted keys, and its time is quadratic in the number of tables. A list's numbers
  /// may be many, so the first point after a comma does not count.
  void check_size() const {
    std::size_t names = 0;
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      if (trimmed(lines_[i]).starts_with('#')) continue;
      bool may_be_number = true;
      for (const char c : lines_[i]) {
        if (c == '[' || c == '{' || (c == '.' && !may_be_number)) ++names;
        if (c == ',' || c == '.' || c == '"' || c == '\'') may_be_number = c == ',';
      }
      if (names > max_names) refuse_line(i + 1, "more than 4,000 tables, lists and dotted names");
    }
  }

  Node plain_node(const toml::node& node, std::size_t depth) const {
    const std::size_t line = node.source().begin.line;
    if (depth > max_nesting) refuse_line(line, "nested more than 16 deep");
    Node plain;
    plain.line = origin_.line > 0 ? line : 0;
    if (const auto* table = node.as_table()) {
      for (const auto& [name, item] : *table)
        plain.items.emplace_back(plain_node(item, depth + 1)).name = name.str();
      std::ranges::stable_sort(plain.items, {}, &Node::line);
    } else if (const auto* list = node.as_array()) {
      check_commas(*list);
      plain.kind = Node::Kind::list;
      for (const toml::node& item : *list) plain.items.push_back(plain_node(item, depth + 1));
    } else {
      plain.kind = node.is_string() ? Node::Kind::string : Node::Kind::other_scalar;
      plain.text = scalar_text(node);
    }
    return plain;
  }

  std::string scalar_text(const toml::node& node) const {
    const auto& [begin, end, path] = node.source();
    const std::string_view line = lines_.at(begin.line - 1);
    if (const auto* string = node.as_string()) {
      // As in "out\new.h5". A control character that is meant is written \u000a.
      if (std::ranges::any_of(string->get(), is_control) && line.find("\\u00") == std::string_view::npos)
        refuse_line(begin.line, "a backslash in double quotes starts an escape: use single quotes");
      return string->get();
    }
    if (const auto* integer = node.as_integer()) return std::to_string(integer->get());
    if (const auto* number = node.as_floating_point()) {
      // 20.000 keeps its zeros, for the reader of counts to object to.
      const std::string_view typed = line.substr(begin.column - 1, end.column - begin.column);
      if (may_be_thousands(typed)) return std::string(typed);
      // A large number keeps its exponent, so that it is not taken for exact.
      return **number < 0x1p53 ? fmt::format("{}", **number) : fmt::format("{:.16e}", **number);
    }
    std::ostringstream text;
    text << toml::node_view(node);
    return text.str();
  }

  /// [10,20] is two numbers, but [12,5, 20] most likely means 12.5.
  void check_commas(const toml::array& list) const {
    bool is_spaced = false;
    std::size_t suspect_line = 0;
    for (std::size_t i = 1; i < list.size(); ++i) {
      const toml::source_position end = list[i - 1].source().end;
      const toml::source_position next = list[i].source().begin;
      if (next.line != end.line) continue;
      const bool falls = list[i - 1].is_integer() && list[i].is_integer() && list[i].value_or(0.0) >= 0 &&
                         list[i].value_or(0.0) < list[i - 1].value_or(0.0);
      if (next.column > end.column + 1) {
        is_spaced = true;
      } else if (falls) {
        suspect_line = next.line;
      }
    }
    if (is_spaced && suspect_line > 0)
      refuse_line(suspect_line, "looks like a decimal comma: write a point, or a space after each comma");
  }

  /// Quotes a file's line, which shows the key.
  [[noreturn]] void refuse_line(std::size_t line, const std::string& cause) const {
    if (origin_.line == 0 || lines_.empty()) refuse(origin_, cause);
    line = std::clamp<std::size_t>(line, 1, lines_.size());
    refuse({origin_.source, line, std::string(trimmed(lines_[line - 1]))}, cause);
  }

  std::vector<std::string> lines_;
  Place origin_;
};

}  // namespace

Node parse_document(std::string_view bytes, const Place& origin) {
  return Document(bytes, origin).parse();
}

}  // namespace bfkl::input
