#include "scan/plan/quantities.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>

namespace bfkl {

std::string format_seconds(double seconds) {
  if (seconds < 10) return fmt::format("{:.2g} s", seconds);
  if (seconds < 120) return fmt::format("{:.0f} s", seconds);
  if (seconds < 2 * 3600) return fmt::format("{:.0f} min", seconds / 60);
  if (seconds < 48 * 3600) return fmt::format("{:.1f} h", seconds / 3600);
  return fmt::format("{:.1f} days", seconds / 86400);
}

std::string format_bytes(double bytes) {
  for (const char* unit : {"B", "kB", "MB", "GB", "TB"}) {
    if (bytes < 999.5) return fmt::format("{:.3g} {}", bytes, unit);
    bytes /= 1000;
  }
  return fmt::format("{:.3g} PB", bytes);
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::optional<double> parse_seconds(std::string_view text) {
  struct Field {
    char preceded_by;
    double seconds;
  };
  constexpr std::array<Field, 4> from_the_right{{{':', 1}, {':', 60}, {'-', 3600}, {'\0', 86400}}};
  double total = 0;
  for (const Field& field : from_the_right) {
    const std::size_t mark = text.rfind(field.preceded_by);
    const std::string_view digits = mark == std::string_view::npos ? text : text.substr(mark + 1);
    double value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc() || end != digits.data() + digits.size() || std::signbit(value)) break;
    total += value * field.seconds;
    if (mark == std::string_view::npos) {
      return total > 0 && std::isfinite(total) ? std::optional(total) : std::nullopt;
    }
    text = text.substr(0, mark);
  }
  return std::nullopt;
}

}  // namespace bfkl
