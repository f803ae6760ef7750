#include "scan/input/csv_cells.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scan/input/encoding.hpp"
#include "scan/input/numbers.hpp"
#include "scan/input/slips.hpp"

namespace bfkl::input {
namespace {

/// Whether the one point or comma of a cell could part thousands, as in 1,250.
bool may_part_thousands(std::string_view cell) {
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  const std::size_t mark = cell.find_first_of(".,");
  return mark >= 1 && mark <= 3 && cell.size() == mark + 4 && cell.front() != '0' &&
         std::ranges::count_if(cell, is_digit) + 1 == std::ssize(cell);
}

auto count_marks(std::string_view cell) {
  return std::ranges::count(cell, '.') + std::ranges::count(cell, ',');
}

}  // namespace

std::string plain_line(std::string_view line) {
  constexpr char32_t minus_sign = 0x2212;
  std::string plain;
  while (!line.empty()) {
    const Character next = first_character(line);
    const bool is_space = next.code != '\t' && is_blank(next.code);
    plain += is_space ? " " : next.code == minus_sign ? "-" : line.substr(0, next.bytes);
    line.remove_prefix(next.bytes);
  }
  return plain.erase(plain.find_last_not_of(" \t") + 1);
}

std::string_view without_comment(std::string_view line) {
  const std::size_t mark = line.find('#');
  if (mark == std::string_view::npos) return line;
  const std::size_t end = std::min(line.find_first_of(" \t,;|\"", mark), line.size());
  const std::string_view word = line.substr(mark + 1, end - mark - 1);
  const bool is_overflow =
      word.starts_with("##") && std::ranges::any_of(line, is_digit) && !line.starts_with("### ");
  const bool is_capitals = std::ranges::none_of(word, [](char c) { return c >= 'a' && c <= 'z'; });
  const bool is_error = is_capitals && (word.starts_with('N') || word.ends_with('!') || word.ends_with('?'));
  return is_error || is_overflow ? line : line.substr(0, mark);
}

std::vector<std::string> split_cells(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (const char c : line) {
    const bool parts = !quoted && (c == separator || (separator == ' ' && c == '\t'));
    if (c == '"') {
      quoted = !quoted;
    } else if (!parts) {
      cells.back() += c;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) cell = std::string(trimmed(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

void CellNumbers::notice(std::string_view cell, const Place& place) {
  if (count_marks(cell) != 1 || may_part_thousands(cell)) return;
  const char mark = cell[cell.find_first_of(".,")];
  if (decimal_mark_ == 0) {
    decimal_mark_ = mark;
    line_of_mark_ = place.line;
  }
  if (mark == decimal_mark_) return;
  refuse(place, fmt::format("{} has the decimal mark '{}', but line {} has '{}'; use one of them throughout",
                            excerpt(cell), mark, line_of_mark_, decimal_mark_));
}

double CellNumbers::read(std::string cell, const Place& place) const {
  if (cell.empty()) refuse(place, "the cell is empty");
  const char other_mark = decimal_mark_ == ',' ? '.' : ',';
  if (count_marks(cell) > 1 || cell.find(other_mark) != std::string::npos) {
    refuse(place,
           fmt::format("{} may have a thousands separator; write numbers like 1250 or 1.25", excerpt(cell)));
  }
  std::ranges::replace(cell, ',', '.');
  // Fortran writes 1.5D+02.
  if (const std::size_t d = cell.find_first_of("dD");
      d != std::string::npos && d > 0 && is_digit(cell[d - 1]))
    cell[d] = 'e';
  return to_number(cell, place);
}

}  // namespace bfkl::input
