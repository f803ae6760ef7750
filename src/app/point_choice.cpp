#include "app/point_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <optional>
#include <string_view>

#include "measure/events/partons.hpp"
#include "scan/input/encoding.hpp"
#include "scan/input/keys.hpp"
#include "scan/input/numbers.hpp"
#include "scan/input/reader.hpp"
#include "scan/summary/point_reducer.hpp"
#include "scan/summary/text_table.hpp"

namespace bfkl {
namespace {

constexpr std::size_t most_points_listed = 12;

/// Each allows more than the one before: a number with six digits right, and then a word in any letter case.
enum class Match { exactly, rounded, loosely };

bool has_value(const AxisValue& setting, std::string_view text, Match match) {
  if (const double* number = std::get_if<double>(&setting.value)) {
    const double tolerance = match != Match::exactly ? 5e-6 * std::abs(*number) : 0;
    return std::abs(input::parse_number(text).value_or(NAN) - *number) <= tolerance;
  }
  const std::string_view word = input::trimmed(std::get<std::string>(setting.value));
  return match == Match::loosely ? input::lower_case(word) == input::lower_case(text) : word == text;
}

/// One part of a name: KEY=VALUE, with or without the key's table, or the value of the setting at its
/// `place`.
bool meets(const Settings& all, std::string_view part, std::size_t place, Match match) {
  const std::size_t equals = part.find('=');
  if (equals == std::string_view::npos)
    return place < 2 && has_value(all[place], input::trimmed(part), match);
  const std::string key = "." + input::lower_case(input::trimmed(part.substr(0, equals)));
  const std::string_view value = input::trimmed(part.substr(equals + 1));
  // A key such as scan.x stands in place of Y.
  for (const input::Key& other : input::all_keys()) {
    if (other.to_Y != nullptr && ("." + input::lower_case(other.name)).ends_with(key))
      return has_value(all[1], fmt::to_string(other.to_Y(input::parse_number(value).value_or(NAN))), match);
  }
  return std::ranges::any_of(all, [&](const AxisValue& setting) {
    return ("." + input::lower_case(setting.key)).ends_with(key) && has_value(setting, value, match);
  });
}

/// A label may hold commas, so any of them may or may not end a part.
bool is_name_of(const Settings& all, std::string_view text, std::size_t place, Match match) {
  for (std::size_t comma = text.find(','); comma != std::string_view::npos;
       comma = text.find(',', comma + 1)) {
    if (meets(all, text.substr(0, comma), place, match) &&
        is_name_of(all, text.substr(comma + 1), place + 1, match))
      return true;
  }
  return meets(all, text, place, match);
}

/// alpha_s, Y, and the other scanned keys.
Settings settings_of(const Catalog& catalog, const CatalogPoint& point) {
  const CatalogSeries& series = catalog.series[point.series];
  Settings all{{"scan.alpha_s", coupling_text(series)}, {"scan.Y", point.Y}};
  if (series.alpha_s && !series.alpha_from_pdf) all.front().value = *series.alpha_s;
  all.insert(all.end(), series.settings.begin(), series.settings.end());
  return all;
}

std::vector<std::size_t> find_points(const Catalog& catalog, const std::string& text) {
  if (const auto number = input::parse_count(text))
    return std::vector(*number < catalog.points.size() ? 1 : 0, *number);
  std::vector<std::size_t> found;
  // At last, the name may begin with Y.
  for (const std::size_t place : {0, 1}) {
    for (const Match match : {Match::exactly, Match::rounded, Match::loosely}) {
      for (std::size_t number = 0; number < catalog.points.size(); ++number) {
        if (is_name_of(settings_of(catalog, catalog.points[number]), text, place, match))
          found.push_back(number);
      }
      if (!found.empty()) return found;
    }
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
  if (numbers.size() == 1 || (!numbers.empty() && series(numbers.front()) == series(numbers.back()) &&
                              event_format(catalog.spec(numbers.front())).beams))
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

std::vector<PointBlock> typed_blocks(const Catalog& catalog) {
  std::vector<PointBlock> blocks;
  std::uint64_t row = 0;
  for (auto first = catalog.pieces.begin(), end = first; first != catalog.pieces.end(); first = end) {
    const std::uint64_t first_row = row;
    for (; end != catalog.pieces.end() && end->point == first->point; ++end) row += end->ladders;
    if (!catalog.points[first->point].added)
      blocks.push_back({first->point, {first, end}, first_row, row - first_row});
  }
  return blocks;
}

}  // namespace

std::vector<PointBlock> choose_blocks(const Catalog& catalog, const Options& options) {
  std::vector<PointBlock> blocks = typed_blocks(catalog);
  if (options.point) {
    const std::vector<std::size_t> chosen = choose_points(catalog, *options.point);
    std::erase_if(blocks,
                  [&](const PointBlock& block) { return !std::ranges::binary_search(chosen, block.point); });
  }
  if (std::ranges::all_of(blocks, [](const PointBlock& block) { return block.ladders == 0; })) {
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

}  // namespace bfkl
