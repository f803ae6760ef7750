#include "scan/input/range.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <functional>
#include <limits>
#include <map>

#include "core/portable_math.hpp"
#include "scan/input/encoding.hpp"
#include "scan/input/limits.hpp"

namespace bfkl::input {
namespace {

double rounded_to_digits(double x, int digits) {
  std::array<char, 32> text{};
  const auto written = std::to_chars(text.begin(), text.end(), x, std::chars_format::scientific, digits - 1);
  std::from_chars(text.begin(), written.ptr, x);
  return x;
}

/// A sum is good to 15 digits, so rounding it there gives the number that one would have typed. Negative
/// numbers lose some of them as they rise towards zero.
std::vector<double> stepped_values(double from, double to, double step, const Place& place) {
  // How far rounding may put the last point from `to`.
  const double tolerance = std::min(1e-9 * step + 1e-15 * std::max(to, -from), step / 4);
  const double size = std::floor((to - from + tolerance) / step) + 1;
  if (size > max_points) refuse(place, "the range has more than 100,000 points");
  std::vector<double> numbers(static_cast<std::size_t>(size), from);
  for (std::size_t i = 1; i < numbers.size(); ++i) {
    const double sum = std::fma(static_cast<double>(i), step, from);
    numbers[i] = std::abs(sum - to) <= tolerance ? to : rounded_to_digits(sum, from < 0 ? 11 : 15);
  }
  return numbers;
}

/// Rounded like a stepped range, so that 1 to 100 passes through 10, and a finer range keeps a coarser one's
/// points.
std::vector<double> counted_values(double from, double to, std::size_t count, bool logarithmic) {
  std::vector<double> numbers(count, from);
  for (std::size_t i = 1; i + 1 < count; ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(count - 1);
    numbers[i] = logarithmic ? rounded_to_digits(from * portable::exp(share * portable::log(to / from)), 12)
                             : rounded_to_digits(std::fma(share, to - from, from), from < 0 ? 11 : 14);
  }
  numbers.back() = to;
  return numbers;
}

using RangeParts = std::map<std::string, Entry, std::less<>>;

RangeParts parts_of(const Entry& entry) {
  constexpr std::array<std::string_view, 5> names{"from", "to", "step", "count", "spacing"};
  RangeParts parts;
  for (const Node& item : entry.node->items) {
    const std::string name = lower_case(item.name);
    const Entry part = entry.part(item);
    if (std::ranges::count(names, name) == 0)
      refuse(part.place, "unknown key; a range has from, to and step, or from, to, count and spacing");
    if (!parts.emplace(name, part).second) refuse(part.place, "is given twice");
  }
  if (parts.contains("step") && parts.contains("count"))
    refuse(entry.place, "the range has both step and count: give one of them");
  for (const char* name : {"from", "to", parts.contains("count") ? "count" : "step"}) {
    if (parts.contains(name)) continue;
    refuse(entry.place,
           fmt::format("the range lacks {}: write it like {{ from = 10, to = 50, step = 10 }} or "
                       "{{ from = 10, to = 50, count = 5 }}",
                       name));
  }
  return parts;
}

std::vector<double> rising_values(const Entry& entry, const RangeParts& parts, double from, double to,
                                  bool is_mirrored) {
  const bool logarithmic = parts.contains("spacing") &&
                           parts.at("spacing").choice(std::array<std::string_view, 2>{"linear", "log"}) == 1;
  if (parts.contains("step")) {
    if (logarithmic) refuse(entry.place, "spacing = \"log\" needs a count in place of the step");
    const double typed = parts.at("step").number({.least = std::numeric_limits<double>::lowest()});
    const double step = is_mirrored && typed < 0 ? -typed : parts.at("step").number(positive);
    return stepped_values(from, to, step, entry.place);
  }
  if (logarithmic && !std::isfinite(to / from))
    refuse(entry.place, fmt::format("spacing = \"log\" needs from {} 0", is_mirrored ? "below" : "above"));
  if (logarithmic && to == 0) refuse(entry.place, "spacing = \"log\" needs to below 0");
  const std::uint64_t count = parts.at("count").count(from < to ? 2 : 1, max_points);
  return counted_values(from, to, count, logarithmic);
}

}  // namespace

std::vector<double> read_range(const Entry& entry, const Interval& allowed) {
  const RangeParts parts = parts_of(entry);
  const double from = parts.at("from").number(allowed);
  const double to = parts.at("to").number(allowed);
  // Negative numbers may rise in size instead. 0 - x keeps the sign off a zero.
  const bool is_mirrored = to < from && from <= 0;
  if (to < from && !is_mirrored)
    refuse(entry.place, fmt::format("the range is empty: to = {} is below from = {}", to, from));
  std::vector<double> numbers =
      rising_values(entry, parts, is_mirrored ? 0 - from : from, is_mirrored ? 0 - to : to, is_mirrored);
  if (std::ranges::adjacent_find(numbers, std::greater_equal()) != numbers.end())
    refuse(entry.place, "the step is so small that the range repeats a point");
  if (is_mirrored) std::ranges::transform(numbers, numbers.begin(), [](double number) { return 0 - number; });
  return numbers;
}

}  // namespace bfkl::input
