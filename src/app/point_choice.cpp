#include "app/point_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <limits>
#include <optional>
#include <string_view>

#include "measure/events/partons.hpp"
#include "scan/input/reader.hpp"

namespace bfkl {
namespace {

constexpr std::size_t most_points_listed = 12;

template <class Number>
std::optional<Number> whole_text_as(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

std::optional<std::size_t> find_point(const Catalog& catalog, std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos) return whole_text_as<std::size_t>(text);
  const std::string_view coupling = text.substr(0, comma);
  const std::optional<double> alpha_s = whole_text_as<double>(coupling);
  const std::optional<double> Y = whole_text_as<double>(text.substr(comma + 1));
  if (!alpha_s && coupling != "running") return std::nullopt;
  const auto found =
      std::find_if(catalog.points.begin(), catalog.points.end(),
                   [&](const CatalogPoint& point) { return point.alpha_s == alpha_s && point.Y == Y; });
  return static_cast<std::size_t>(found - catalog.points.begin());
}

std::string list_points(const Catalog& catalog) {
  std::string list;
  for (std::size_t number = 0; number < std::min(catalog.points.size(), most_points_listed); ++number) {
    const CatalogPoint& point = catalog.points[number];
    list += fmt::format("{}{},{}", list.empty() ? "" : "  ", coupling_text(point), point.Y);
  }
  return catalog.points.size() > most_points_listed ? list + "  ..." : list;
}

std::size_t choose_point(const Catalog& catalog, const std::string& text) {
  std::string plain;
  for (const unsigned char letter : text) {
    if (letter != ' ') plain += static_cast<char>(std::tolower(letter));
  }
  const std::optional<std::size_t> number = find_point(catalog, plain);
  if (number && *number < catalog.points.size()) return *number;
  throw InputError(fmt::format(
      "--point: '{}' is no point of this file; give a number from 0 to {}, or ALPHA_S,Y out of {}", text,
      catalog.points.size() - 1, list_points(catalog)));
}

std::vector<PointBlock> blocks_with_ladders(const Catalog& catalog) {
  std::vector<PointBlock> blocks;
  std::uint64_t row = 0;
  for (auto first = catalog.pieces.begin(), end = first; first != catalog.pieces.end(); first = end) {
    const std::uint64_t first_row = row;
    for (; end != catalog.pieces.end() && end->point == first->point; ++end) row += end->ladders;
    if (row > first_row) blocks.push_back({first->point, {first, end}, first_row, row - first_row});
  }
  return blocks;
}

}  // namespace

std::vector<PointBlock> choose_blocks(const Catalog& catalog, const Options& options) {
  std::vector<PointBlock> blocks = blocks_with_ladders(catalog);
  if (options.point) {
    const std::size_t chosen = choose_point(catalog, *options.point);
    std::erase_if(blocks, [&](const PointBlock& block) { return block.point != chosen; });
  }
  if (blocks.empty()) {
    throw InputError(fmt::format("{} has no stored ladders{}; run again with output.ladders above 0",
                                 options.files.front(), options.point ? " at that point" : ""));
  }
  std::uint64_t events = 0;
  for (const PointBlock& block : blocks) {
    if (const double Y = catalog.points[block.point].Y; Y > largest_event_Y) {
      throw InputError(
          fmt::format("at Y = {} an event's energy is beyond the range of a double; pick a --point with Y up "
                      "to {}",
                      Y, largest_event_Y));
    }
    events += block.ladders;
  }
  if (events > std::numeric_limits<int>::max()) {
    throw InputError(fmt::format("HepMC3 cannot number {} events; export one --point at a time", events));
  }
  return blocks;
}

std::string coupling_text(const CatalogPoint& point) {
  return point.alpha_s ? fmt::format("{}", *point.alpha_s) : "running";
}

}  // namespace bfkl
