#include "scan/input/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <set>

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

struct Range {
  double from = 0;
  double to = 0;
  double step = 0;

  /// How far rounding may put the last point from `to`.
  double slack() const { return std::min(1e-9 * step + 1e-15 * to, step / 4); }

  double size() const { return std::floor((to - from + slack()) / step) + 1; }

  /// The sum is good to 15 digits, so rounding it there gives the number that one would have typed.
  double at(std::size_t index) const {
    if (index == 0) return from;
    const double sum = std::fma(static_cast<double>(index), step, from);
    return std::abs(sum - to) <= slack() ? to : rounded_to_digits(sum, 15);
  }
};

Range read_range(const Entry& entry, const Interval& allowed) {
  std::optional<double> from;
  std::optional<double> to;
  std::optional<double> step;
  for (const Node& item : entry.node->items) {
    const std::string name = lower_case(item.name);
    const Entry part = entry.part(item);
    std::optional<double>* field = name == "from"   ? &from
                                   : name == "to"   ? &to
                                   : name == "step" ? &step
                                                    : nullptr;
    if (field == nullptr) refuse(part.place, "unknown key; a range has from, to and step");
    if (*field) refuse(part.place, "is given twice");
    *field = part.number(field == &step ? Interval{.above_least = true} : allowed);
  }
  if (!from || !to || !step) {
    refuse(entry.place, fmt::format("the range lacks {}: write it like {{ from = 10, to = 50, step = 10 }}",
                                    !from ? "from"
                                    : !to ? "to"
                                          : "step"));
  }
  if (*to < *from)
    refuse(entry.place, fmt::format("the range is empty: to = {} is below from = {}", *to, *from));
  return {*from, *to, *step};
}

Axis range_values(const Range& range, const Place& place) {
  if (range.size() > max_points) refuse(place, "the range has more than 100,000 points");
  Axis axis(static_cast<std::size_t>(range.size()));
  for (std::size_t i = 0; i < axis.size(); ++i) {
    axis[i] = range.at(i);
    if (i > 0 && axis[i] <= axis[i - 1]) refuse(place, "the step is so small that the range repeats a point");
  }
  return axis;
}

std::string toml_axis_value(const std::optional<double>& value) {
  return value ? toml_number(*value) : "\"running\"";
}

/// Negative if the range's step is too short to give `axis`, positive if it is too long, else 0.
int compare_step(const Range& range, const Axis& axis) {
  // Most wrong steps show at the far end.
  for (std::size_t i = axis.size(); i-- > 0;) {
    if (const double value = range.at(i); value != axis[i]) return value < axis[i] ? -1 : 1;
  }
  const double excess = static_cast<double>(axis.size()) - range.size();
  return excess < 0 ? -1 : excess > 0 ? 1 : 0;
}

/// Tries the mean step with more and more digits, then bisects around it.
std::optional<Range> find_range(const Axis& axis) {
  if (!axis.front() || !axis.back() || *axis.back() <= *axis.front()) return {};
  Range range{*axis.front(), *axis.back(), 0};
  const double mean = (range.to - range.from) / static_cast<double>(axis.size() - 1);
  double low = mean / 2;
  double high = mean * 2;
  for (int attempt = 1; attempt < 80; ++attempt) {
    range.step = attempt <= 15 ? rounded_to_digits(mean, attempt) : (low + high) / 2;
    const int order = compare_step(range, axis);
    if (order == 0) return range;
    if (attempt > 15 && (range.step == low || range.step == high)) break;
    if (order < 0) low = std::max(low, range.step);
    if (order > 0) high = std::min(high, range.step);
  }
  return {};
}

}  // namespace

Axis read_axis(const Entry& entry, const Interval& allowed, bool may_run) {
  if (entry.node->kind == Node::Kind::table) return range_values(read_range(entry, allowed), entry.place);
  const auto read_one = [&](const Entry& one) -> std::optional<double> {
    if (may_run && one.is("running")) return {};
    if (may_run && lower_case(one.node->text).starts_with('r')) one.choice({"running"});
    return one.number(allowed);
  };
  if (entry.node->kind != Node::Kind::list) return {read_one(entry)};
  if (entry.node->items.empty()) refuse(entry.place, "the list is empty");
  Axis axis;
  std::set<std::optional<double>> seen;
  for (const Node& item : entry.node->items) {
    const Entry one = entry.part(item);
    if (item.text == "0" && &item != &entry.node->items.back()) {
      refuse(one.place, "must be above 0; if the comma after 0 is a decimal comma, write a point");
    }
    axis.push_back(read_one(one));
    if (!seen.insert(axis.back()).second)
      refuse(one.place, "repeats the point " + toml_axis_value(axis.back()));
  }
  return axis;
}

std::string toml_axis(const Axis& axis) {
  const bool is_long = axis.size() > 50;
  if (const std::optional<Range> range = is_long ? find_range(axis) : std::nullopt) {
    return fmt::format("{{ from = {}, to = {}, step = {} }}", range->from, range->to, range->step);
  }
  // Where space is short, a comma alone parts the values.
  const std::string separator = axis.size() > max_points / 4 ? "," : ", ";
  std::string text;
  for (const auto& value : axis) text += (text.empty() ? "" : separator) + toml_axis_value(value);
  return "[" + text + "]";
}

}  // namespace bfkl::input
