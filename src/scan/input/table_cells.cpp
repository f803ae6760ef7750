#include "scan/input/table_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "scan/input/encoding.hpp"
#include "scan/input/numbers.hpp"
#include "scan/input/table.hpp"

namespace bfkl::input {
namespace {

/// Whether `text` starts with #N/A, #DIV/0!, #NAME? or their like in another language, or with the ##### of a
/// narrow column among numbers.
bool is_spreadsheet_error(std::string_view text) {
  if (!text.starts_with('#')) return false;
  const std::string_view word = text.substr(0, text.find_first_of(" \t,;|\""));
  if (std::ranges::any_of(word, [](char c) { return c >= 'a' && c <= 'z'; })) return false;
  const bool is_overflow = word.starts_with("###") && word.find_first_not_of('#') == std::string_view::npos &&
                           !text.substr(word.size()).starts_with(' ') && text != word;
  return is_overflow || word.starts_with("#N/") || word == "#NV" || word.ends_with('!') ||
         word.ends_with('?');
}

auto count_marks(std::string_view cell) {
  return std::ranges::count(cell, '.') + std::ranges::count(cell, ',');
}

/// With a decimal point, and an e where Fortran writes 1.5D+02.
std::string usual_spelling(std::string cell) {
  std::ranges::replace(cell, ',', '.');
  for (std::size_t i = 1; i < cell.size(); ++i) {
    if ((cell[i] == 'd' || cell[i] == 'D') && is_digit(cell[i - 1])) cell[i] = 'e';
  }
  return cell;
}

bool is_one_number(const std::string& cell) {
  return !cell.starts_with(',') && !cell.ends_with(',') && parse_number(usual_spelling(cell));
}

/// Whether the one point or comma of a cell could part thousands, as in 1,250.
bool may_part_thousands(std::string_view cell) {
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  const std::size_t mark = cell.find_first_of(".,");
  return mark >= 1 && mark <= 3 && cell.size() == mark + 4 && cell.front() != '0' &&
         std::ranges::count_if(cell, is_digit) + 1 == std::ssize(cell);
}

/// The decimal mark that all of a table's telling cells have, or 0. Where none tells, semicolons leave doubt.
char decimal_mark_of(const Table& table) {
  std::string marks;
  for (const Table::Row& row : table.rows) {
    for (const std::string& cell : row.cells) {
      if (count_marks(cell) == 1 && is_one_number(cell) && !may_part_thousands(cell))
        marks += cell[cell.find_first_of(".,")];
    }
  }
  if (marks.empty()) return table.separator == ';' ? '\0' : '.';
  return marks.find_first_not_of(marks.front()) == std::string::npos ? marks.front() : '\0';
}

double cell_number(const std::string& cell, char decimal_mark, const Place& place) {
  if (cell.empty()) refuse(place, "the cell is empty");
  const bool is_unclear = may_part_thousands(cell) && cell.find(decimal_mark) == std::string::npos;
  if (is_unclear || (count_marks(cell) > 1 && is_numeric(cell)))
    refuse(place,
           fmt::format("{} may have a thousands separator; write numbers like 1250 or 1.25", excerpt(cell)));
  if (!is_one_number(cell)) refuse(place, fmt::format("'{}' is not a number", excerpt(cell)));
  return to_number(usual_spelling(cell), place);
}

}  // namespace

Cells split_cells(std::string_view line, char separator) {
  Cells cells(1);
  bool quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    const bool follows_space = i == 0 || line[i - 1] == ' ' || line[i - 1] == '\t';
    if (c == '#' && !quoted && follows_space && !is_spreadsheet_error(line.substr(i))) break;
    if (c == '"' && (quoted || trimmed(cells.back()).empty())) {
      if (quoted && line.substr(i).starts_with("\"\"")) {
        cells.back() += line[i++];
      } else {
        quoted = !quoted;
      }
    } else if (quoted || !(c == separator || (separator == ' ' && c == '\t'))) {
      cells.back() += c;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) cell = std::string(trimmed(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

bool is_numeric(std::string_view cell) {
  const bool is_digits = cell.find_first_not_of("0123456789+-.,'% ") == std::string_view::npos &&
                         std::ranges::any_of(cell, is_digit);
  return is_digits || is_one_number(std::string(cell)) || is_spreadsheet_error(cell);
}

char separator_of(const std::vector<std::string>& lines) {
  const auto characters_in_numbers = [&](char separator) {
    std::ptrdiff_t count = 0;
    for (const std::string& line : lines) {
      const Cells cells = split_cells(line, separator);
      if (cells.size() < 2) continue;
      for (const std::string& cell : cells) {
        if (separator == ' ' ? is_one_number(cell) : is_numeric(cell))
          count += std::ssize(cell) - std::ranges::count(cell, ' ');
      }
    }
    return count;
  };
  return std::ranges::max(std::string_view(";\t,| "), {}, characters_in_numbers);
}

std::vector<double> Table::numbers(std::size_t column, const Allowed& allowed) const {
  if (!found_decimal_mark) found_decimal_mark = decimal_mark_of(*this);
  const char decimal_mark = *found_decimal_mark;
  const bool is_headed = column < header.size() && !header[column].empty();
  const std::string heading = is_headed ? header[column] : fmt::format("column {}", column + 1);
  std::vector<double> values;
  for (const auto& [line, cells] : rows) {
    const Place place{name, line, heading};
    const std::string& cell = cells.at(column);
    if (allowed.optional && (cell.empty() || cell == "-")) {
      values.push_back(std::numeric_limits<double>::quiet_NaN());
    } else if (allowed.percent_of && cell.ends_with('%')) {
      const double percent =
          cell_number(std::string(trimmed(cell.substr(0, cell.size() - 1))), decimal_mark, place);
      values.push_back(percent / 100 *
                       std::abs(cell_number(cells.at(*allowed.percent_of), decimal_mark, place)));
    } else {
      values.push_back(cell_number(cell, decimal_mark, place));
    }
  }
  return values;
}

}  // namespace bfkl::input
