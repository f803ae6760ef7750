#include "app/point_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <limits>
#include <numeric>
#include <optional>
#include <sstream>
#include <string_view>

#include "measure/events/partons.hpp"
#include "scan/input/encoding.hpp"
#include "scan/input/reader.hpp"
#include "scan/summary/point_reducer.hpp"
#include "scan/summary/text_table.hpp"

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

/// One part of a point's name, in lower case.
struct Criterion {
  std::string key;  ///< with or without its table
  std::string value;
};

/// The parts without a key are alpha_s and Y.
std::vector<Criterion> criteria_of(const std::string& text) {
  std::vector<Criterion> criteria;
  std::istringstream parts(input::lower_case(text));
  for (std::string part; std::getline(parts, part, ',');) {
    const std::size_t equals = part.find('=');
    const std::string key = equals != std::string::npos ? part.substr(0, equals)
                            : criteria.empty()          ? "alpha_s"
                            : criteria.size() == 1      ? "y"
                                                        : "";
    criteria.push_back(
        {std::string(input::trimmed(key)), std::string(input::trimmed(part.substr(equals + 1)))});
  }
  return criteria;
}

bool meets(const AxisValue& setting, const Criterion& criterion) {
  if (!("." + input::lower_case(setting.key)).ends_with("." + criterion.key)) return false;
  const double* number = std::get_if<double>(&setting.value);
  return number != nullptr ? whole_text_as<double>(criterion.value) == *number
                           : input::lower_case(std::get<std::string>(setting.value)) == criterion.value;
}

std::vector<std::size_t> find_points(const Catalog& catalog, const std::string& text) {
  if (const auto number = whole_text_as<std::size_t>(input::trimmed(text)))
    return std::vector(*number < catalog.points.size() ? 1 : 0, *number);
  const std::vector<Criterion> criteria = criteria_of(text);
  std::vector<std::size_t> found;
  for (std::size_t number = 0; number < catalog.points.size() && !criteria.empty(); ++number) {
    const CatalogSeries& series = catalog.series[catalog.points[number].series];
    Settings all = series.settings;
    all.push_back({"scan.Y", catalog.points[number].Y});
    all.push_back(series.alpha_s && !series.alpha_from_pdf
                      ? AxisValue{"scan.alpha_s", *series.alpha_s}
                      : AxisValue{"scan.alpha_s", coupling_text(series)});
    const auto is_met = [&](const Criterion& criterion) {
      return std::ranges::any_of(all, [&](const AxisValue& setting) { return meets(setting, criterion); });
    };
    if (std::ranges::all_of(criteria, is_met)) found.push_back(number);
  }
  return found;
}

std::string list_points(const Catalog& catalog, const std::vector<std::size_t>& numbers) {
  std::string list;
  for (const std::size_t number : std::span(numbers).first(std::min(numbers.size(), most_points_listed))) {
    const CatalogSeries& series = catalog.series[catalog.points[number].series];
    list += fmt::format("{}{},{}", list.empty() ? "" : "  ", coupling_text(series), catalog.points[number].Y);
    for (const AxisValue& setting : series.settings) list += "," + setting.key + "=" + value_text(setting);
  }
  return numbers.size() > most_points_listed ? list + "  ..." : list;
}

std::vector<std::size_t> choose_points(const Catalog& catalog, const std::string& text) {
  std::vector<std::size_t> numbers = find_points(catalog, text);
  const auto series = [&](std::size_t number) { return catalog.points[number].series; };
  if (numbers.size() == 1 ||
      (!numbers.empty() && catalog.spec(0).collider && series(numbers.front()) == series(numbers.back())))
    return numbers;
  if (!numbers.empty()) {
    throw InputError(fmt::format("--point: '{}' fits {} points of this file; name one of {}", text,
                                 numbers.size(), list_points(catalog, numbers)));
  }
  numbers.resize(catalog.points.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  throw InputError(fmt::format(
      "--point: '{}' is no point of this file; give a number from 0 to {}, or ALPHA_S,Y out of {}", text,
      catalog.points.size() - 1, list_points(catalog, numbers)));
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
    const std::vector<std::size_t> chosen = choose_points(catalog, *options.point);
    std::erase_if(blocks,
                  [&](const PointBlock& block) { return !std::ranges::binary_search(chosen, block.point); });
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

PointSummary summary_of(const Catalog& catalog, const PointBlock& block, ChainReader& reader) {
  PointReducer reducer(catalog.spec(block.point));
  for (const Piece& chain : block.chains) reducer.add(reader.state(chain.position));
  return reducer.summary();
}

std::string series_name(const CatalogSeries& series) {
  std::string name = "alpha_s=" + coupling_text(series);
  for (const AxisValue& setting : series.settings) name += "," + setting.key + "=" + value_text(setting);
  return name;
}

std::string coupling_text(const CatalogSeries& series) {
  if (series.alpha_from_pdf) return "pdf";
  return series.alpha_s ? fmt::format("{}", *series.alpha_s) : "running";
}

}  // namespace bfkl
