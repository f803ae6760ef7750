#include "measure/own/own_results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace bfkl {
namespace {

// Every chain stores 80 bytes a cell, and at a collider 320.
constexpr std::size_t most_cells = 10'000;
constexpr std::size_t most_results = 256;
constexpr std::size_t longest_name = 64;
constexpr std::size_t longest_text = 300;

bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

bool is_name(const std::string& name) {
  return !name.empty() && name.size() <= longest_name && is_letter(name.front()) &&
         std::ranges::all_of(name, [](char c) { return is_letter(c) || (c >= '0' && c <= '9') || c == '_'; });
}

bool is_short_line(const std::string& text) {
  return text.size() <= longest_text &&
         std::ranges::none_of(text, [](unsigned char c) { return c < ' ' || c == 0x7f; });
}

void check_declaration(const OwnResult& result) {
  const auto require = [&](bool holds, std::string_view rule) {
    if (!holds) throw OwnObservableError(fmt::format("declares \"{:.64}\", but {}", result.name, rule));
  };
  require(is_name(result.name), "a name has up to 64 letters, digits and \"_\", and starts with a letter");
  require(result.name != "error" && !result.name.ends_with("_error"),
          "the ending \"error\" is kept for the columns of errors");
  require(is_short_line(result.description) && is_short_line(result.units),
          "a description or unit is one line of up to 300 characters; write a backslash twice");
  for (std::size_t edge = 1; edge < result.edges.size(); ++edge) {
    const double width = result.edges[edge] - result.edges[edge - 1];
    require(width > 0 && std::isnormal(width), "a histogram's edges must be finite and rise");
  }
}

std::string units_of(const OwnResult& result) {
  if (result.units.empty() || result.units == "1") return "1";
  if (result.is_mean()) return result.units;
  return std::ranges::all_of(result.units, is_letter) ? result.units + "^-1" : "(" + result.units + ")^-1";
}

}  // namespace

OwnResults::OwnResults(std::vector<OwnResult> results) : declared_(std::move(results)) {
  if (declared_.empty()) throw OwnObservableError("has no Mean or Histogram among its members");
  std::set<std::string_view> names;
  for (const OwnResult& result : declared_) {
    check_declaration(result);
    if (!names.insert(result.name).second)
      throw OwnObservableError(fmt::format("declares \"{}\" twice", result.name));
    first_cells_.push_back(cells() + (result.is_mean() ? 1 : result.edges.size() - 1));
    rows_.push_back({texts_.emplace_back("observable." + result.name),
                     result.is_mean() ? ResultKind::estimate : ResultKind::histogram,
                     result.description.empty() ? result.name : result.description,
                     texts_.emplace_back(units_of(result))});
    rows_.back().variable = {result.name, result.units.empty() ? std::string_view("1") : result.units};
    if (!result.is_mean()) continue;
    const std::string_view units = rows_.back().units;
    rows_.back().terminal = {
        texts_.emplace_back(units == "1" ? result.name : fmt::format("{} [{}]", result.name, units)),
        "Your observable"};
  }
  if (declared_.size() > most_results || cells() > most_cells) {
    throw OwnObservableError(
        fmt::format("declares {} results with {} bins in all, and the limits are {} and {}", declared_.size(),
                    cells(), most_results, most_cells));
  }
}

}  // namespace bfkl
