#include "scan/summary/text_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <sstream>

namespace bfkl {
namespace {

/// The power of ten of `x`, once it is rounded to two digits.
int rounded_exponent(double x) {
  const std::string text = fmt::format("{:.1e}", x);
  return std::stoi(text.substr(text.find('e') + 1));
}

}  // namespace

std::string estimate_text(const MaybeEstimate& estimate) {
  if (!estimate || !std::isfinite(estimate->value) || !std::isfinite(estimate->error)) return "";
  const double size = std::max(std::abs(estimate->value), estimate->error);
  if (estimate->error <= 0 || size < 1e-290) return fmt::format("{:.7g}(0)", estimate->value);

  constexpr int most_digits = 8;
  const int first_digit = static_cast<int>(std::floor(std::log10(size)));
  const int last_digit = std::max(rounded_exponent(estimate->error) - 1, first_digit - most_digits + 1);
  const int exponent = first_digit >= -3 && first_digit < 5 && last_digit <= 0 ? 0 : first_digit;
  const double error = std::max(1.0, std::round(estimate->error / std::pow(10.0, last_digit)));
  const int decimals = std::max(exponent - last_digit, 0);
  const std::string digits =
      fmt::format("{:.{}f}({:.0f})", estimate->value / std::pow(10.0, exponent), decimals, error);
  return exponent == 0 ? digits : fmt::format("{}e{:+03}", digits, exponent);
}

std::string value_text(const AxisValue& axis) {
  return std::visit([](const auto& value) { return fmt::format("{}", value); }, axis.value);
}

std::string settings_text(const Settings& settings) {
  std::string text;
  for (const AxisValue& axis : settings)
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", axis.key, value_text(axis));
  return text;
}

std::string aligned_columns(const std::vector<TextRow>& rows) {
  std::vector<std::string> headings;
  std::map<std::string, std::size_t> widths;
  for (const TextRow& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const auto& [heading, text] = row[i];
      if (!widths.contains(heading))
        headings.insert(i == 0 ? headings.begin() : std::ranges::find(headings, row[i - 1].heading) + 1,
                        heading);
      widths[heading] = std::max({widths[heading], text.size(), text.empty() ? 0 : heading.size()});
    }
  }
  std::erase_if(headings, [&](const std::string& heading) { return widths[heading] == 0; });
  std::string lines;
  for (const std::string& heading : headings) lines += fmt::format("  {:>{}}", heading, widths[heading]);
  for (const TextRow& row : rows) {
    lines += '\n';
    for (const std::string& heading : headings) {
      const auto cell = std::ranges::find(row, heading, &TextCell::heading);
      lines += fmt::format("  {:>{}}", cell == row.end() || cell->text.empty() ? "-" : cell->text,
                           widths[heading]);
    }
  }
  return lines + '\n';
}

std::string list_item(const std::string& text) {
  constexpr std::size_t width = 100;
  std::string lines;
  std::string line = "  -";
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (line.size() + 1 + word.size() > width && line.size() > 3) {
      lines += line + '\n';
      line = "   ";
    }
    line += ' ' + word;
  }
  return lines + line + '\n';
}

}  // namespace bfkl
