#include "scan/input/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "scan/input/encoding.hpp"
#include "scan/input/refusal.hpp"
#include "scan/input/table_cells.hpp"

namespace bfkl::input {
namespace {

struct Line {
  std::size_t number = 0;
  std::string text;
  Cells cells;  ///< none for a comment, an empty row or a rule of dashes
  std::size_t numeric_cells = 0;
};

/// With a plain space for a no-break one, and a hyphen for a minus sign.
std::string plain_line(std::string line) {
  using Swap = std::pair<std::string_view, std::string_view>;
  for (const auto& [from, to] : {Swap("\u00a0", " "), Swap("\u202f", " "), Swap("\u2212", "-")}) {
    for (std::size_t at = line.find(from); at != std::string::npos; at = line.find(from, at))
      line.replace(at, from.size(), to);
  }
  return line;
}

bool is_unit(const std::string& cell) {
  return cell.starts_with('[') || cell.starts_with('(') || cell.ends_with("eV");
}

/// Between spaces, a unit is no column of its own.
Cells headings_of(std::string_view line, char separator) {
  Cells headings;
  for (const std::string& cell : split_cells(line, separator)) {
    if (separator == ' ' && !headings.empty() && is_unit(cell)) {
      headings.back() += " " + cell;
    } else {
      headings.push_back(cell);
    }
  }
  return headings;
}

/// The first line that is surely a row. A title may have numbers too, but is mostly words, and unlike the
/// line above it.
std::size_t first_sure_row(std::span<const Line> lines) {
  std::size_t width_above = 0;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::size_t width = lines[i].cells.size();
    const std::size_t numeric = lines[i].numeric_cells;
    if (numeric >= 2 && (2 * numeric > width || width == width_above)) return i;
    if (width > 0) width_above = width;
  }
  return lines.size();
}

/// The header is the last line of several words above the rows, with any row of units below it; or else, as
/// NumPy writes it, a comment. Returns the index of the line after it.
std::size_t find_header(std::span<const Line> above, std::size_t width, Table& table) {
  Cells units;
  for (const bool in_comment : {false, true}) {
    for (std::size_t i = above.size(); i-- > 0;) {
      const std::string_view text = trimmed(above[i].text);
      if (above[i].cells.empty() != in_comment) continue;
      if (in_comment && !text.starts_with('#')) continue;
      Cells headings = headings_of(in_comment ? text.substr(1) : above[i].text, table.separator);
      const auto is_unit_or_blank = [](const std::string& cell) { return cell.size() < 2 || is_unit(cell); };
      if (std::ranges::any_of(headings, is_unit) && std::ranges::all_of(headings, is_unit_or_blank) &&
          i > 0 && above[i - 1].cells.size() >= std::max<std::size_t>(headings.size(), 2)) {
        units = headings;
        continue;
      }
      if (headings.size() < 2 || std::ranges::any_of(headings, is_numeric)) continue;
      if ((in_comment || table.separator == ' ') && headings.size() != width) continue;
      for (std::size_t column = 0; column < std::min(units.size(), headings.size()); ++column) {
        if (is_unit(units[column]) && headings[column].find(units[column]) == std::string::npos)
          headings[column] += " " + units[column];
      }
      table.header = headings;
      table.header_line = above[i].number;
      return i + 1;
    }
  }
  return 0;
}

/// Gives all rows one width, or refuses.
void square_off(Table& table) {
  // Two columns that were aligned by eye have any number of tabs between them.
  const auto has_two = [](const Cells& cells) {
    return std::ssize(cells) - std::ranges::count(cells, "") == 2;
  };
  if (table.separator == '\t' && (table.header.empty() || has_two(table.header)) &&
      std::ranges::all_of(table.rows, has_two, &Table::Row::cells)) {
    std::erase(table.header, "");
    for (Table::Row& row : table.rows) std::erase(row.cells, "");
  }
  const std::size_t width = (table.header.empty() ? table.rows.front().cells : table.header).size();
  for (auto& [line, cells] : table.rows) {
    // Between spaces, a missing cell would shift the others.
    if (cells.size() > width || (table.separator == ' ' && cells.size() < width)) {
      refuse({table.name, line, ""},
             fmt::format(
                 "line {} has {} columns, but this line has {}{}", table.header_line, width, cells.size(),
                 table.separator == ',' ? "; with decimal commas, part the columns by semicolons" : ""));
    }
    cells.resize(width);
  }
}

/// Takes one table off the front of `lines`, whose line `first` is a row.
Table take_table(std::span<const Line>& lines, std::size_t first, Table table) {
  const std::size_t width = lines[first].cells.size();
  const std::size_t below_header = find_header(lines.first(first), width, table);
  bool follows_gap = false;
  std::size_t end = 0;  // of the last row
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const auto& [number, text, cells, numeric_cells] = lines[i];
    // A damaged first row must not pass for a title.
    const bool is_early_row = i >= below_header && numeric_cells > 0 &&
                              (below_header > 0 || is_numeric(cells.front()) || cells.size() == width);
    if (i < first && !is_early_row) {
      if (number != table.header_line && !trimmed(text).empty()) table.notes.push_back(text);
    } else if (cells.empty() || headings_of(text, table.separator) == table.header) {
      follows_gap = true;
      if (!cells.empty() && trimmed(lines[i - 1].text).starts_with("#:")) break;  // HEPData's next table
    } else if (numeric_cells == 0 && follows_gap && i > first) {
      break;
    } else {
      table.rows.push_back({number, cells});
      follows_gap = false;
      end = i + 1;
    }
  }
  lines = lines.subspan(end);
  if (table.header.empty()) table.header_line = table.rows.front().line;
  square_off(table);
  return table;
}

}  // namespace

std::size_t Table::column(std::string_view heading) const {
  Cells headings = header;
  std::string wanted(heading);
  if (std::ranges::count(headings, wanted) == 0) {
    std::ranges::transform(headings, headings.begin(), lower_case);
    wanted = lower_case(wanted);
  }
  if (const auto count = std::ranges::count(headings, wanted); count != 1)
    refuse({name, header_line, ""}, fmt::format("one column must be named {}, but {} are", heading, count));
  return static_cast<std::size_t>(std::ranges::find(headings, wanted) - headings.begin());
}

std::vector<Table> parse_tables(std::string_view bytes, const std::string& name) {
  std::vector<std::string> texts = lines_of(bytes, name);
  std::ranges::transform(texts, texts.begin(), plain_line);
  Table blank;
  blank.name = name;
  blank.separator = separator_of(texts);
  std::vector<Line> lines;
  for (const std::string& text : texts) {
    const bool is_empty = text.find_first_not_of(" \t,;|\"-=") == std::string::npos;
    const Cells cells = is_empty ? Cells() : split_cells(text, blank.separator);
    const auto numeric_cells = static_cast<std::size_t>(std::ranges::count_if(cells, is_numeric));
    lines.push_back({lines.size() + 1, text, cells, numeric_cells});
  }
  std::vector<Table> tables;
  for (std::span<const Line> rest = lines; first_sure_row(rest) < rest.size();)
    tables.push_back(take_table(rest, first_sure_row(rest), blank));
  if (tables.empty()) refuse({name, 0, ""}, "no row has two numbers; a table looks like x,y and then 1,0.5");
  return tables;
}

Table parse_table(std::string_view bytes, const std::string& name) {
  std::vector<Table> tables = parse_tables(bytes, name);
  if (tables.size() > 1)
    refuse({name, tables[1].header_line, ""}, "a second table begins here; give only one");
  return std::move(tables.front());
}

}  // namespace bfkl::input
