#include "scan/input/csv_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <sstream>

#include "scan/input/csv_cells.hpp"
#include "scan/input/encoding.hpp"

namespace bfkl::input {
namespace {

using Cells = std::vector<std::string>;

struct Header {
  char separator = ',';
  Cells titles;
  std::size_t q = 0;
  std::size_t phi = 0;
  std::size_t line = 0;
};

/// "q [GeV]", "q(GeV)", "q/GeV" and "q_GeV" all have the name q and the unit gev.
struct Title {
  std::string name;
  std::string unit;
  bool bracketed = false;  ///< whether the unit is
};

std::string bare_unit(std::string_view text) {
  std::string unit = lower_case(text);
  std::erase_if(unit, [](char c) { return std::string_view("[]()/_ ").find(c) != std::string_view::npos; });
  return unit;
}

Title title_of(std::string_view cell) {
  const std::size_t end = std::min(cell.find_first_of("[(/_ "), cell.size());
  const std::string name = lower_case(cell.substr(0, end));
  const bool is_greek_phi = name == "\u03a6" || name == "\u03c6" || name == "\u03d5";
  const std::string_view rest = trimmed(cell.substr(end));
  const bool bracketed = rest.find_first_of("[(") == 0 && rest.find_first_of("])") == rest.size() - 1;
  return {is_greek_phi ? "phi" : name, bare_unit(rest), bracketed};
}

bool is_gev(const std::string& unit) {
  return unit.empty() || unit == "gev" || unit == "gevc" || unit == "ingev";
}

/// Phi may have any unit in brackets, but "phi_error" and "phi/q^2" are other columns.
bool is_titled(const std::string& cell, std::string_view name) {
  const Title title = title_of(cell);
  return title.name == name &&
         (title.unit.empty() || title.bracketed || (name == "q" && title.unit.ends_with("ev")));
}

/// Between spaces, a unit in brackets is no column of its own.
Cells titles_of(std::string_view line, char separator) {
  Cells titles;
  for (const std::string& cell : split_cells(line, separator)) {
    const bool is_unit = separator == ' ' && !titles.empty() && cell.find_first_of("[(") == 0;
    (is_unit ? titles.back() : titles.emplace_back()) += cell;
  }
  return titles;
}

std::optional<Header> as_header(std::string_view line, std::size_t number) {
  // NumPy writes the header as a comment.
  if (const std::string_view text = trimmed(line); text.starts_with('#')) line = text.substr(1);
  for (const char separator : {';', ',', '\t', '|', ' '}) {
    // Two columns that were aligned by eye mix tabs and spaces.
    if (separator == '\t' && titles_of(line, ' ').size() == 2) continue;
    const Cells titles = titles_of(line, separator);
    const auto column = [&](std::string_view name) {
      return static_cast<std::size_t>(
          std::ranges::find_if(titles, [&](const std::string& cell) { return is_titled(cell, name); }) -
          titles.begin());
    };
    Header header{separator, titles, column("q"), column("phi"), number};
    if (std::max(header.q, header.phi) < titles.size()) return header;
  }
  return {};
}

bool starts_like_number(std::string_view cell) {
  const std::size_t digit = cell.find_first_not_of("+-.,");
  return digit < cell.size() && is_digit(cell[digit]);
}

/// Empty for a comment or an empty row.
Cells cells_of(std::string_view line, const Header& header) {
  if (line.find_first_not_of(" \t,;|\"-=") == std::string_view::npos) return {};
  return split_cells(without_comment(line), header.separator);
}

/// A title may mention q and phi too, so the header is the last such line above the first row of numbers.
Header find_header(const Cells& lines, const std::string& name) {
  std::optional<Header> header;
  std::size_t first_numbers = 0;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (std::optional<Header> found = as_header(lines[i], i + 1)) {
      header = std::move(found);
    } else if (header) {
      const Cells cells = cells_of(lines[i], *header);
      if (cells.size() > header->q && starts_like_number(cells[header->q])) break;
    } else if (first_numbers == 0 && starts_like_number(trimmed(lines[i]))) {
      first_numbers = i + 1;
    }
  }
  if (header) return *header;
  refuse({name, std::max<std::size_t>(first_numbers, 1), ""},
         "a line that names the columns q (in GeV) and phi must come above the numbers, as in: q,phi");
}

void check_header(const Header& header, const std::string& name) {
  const Place place{name, header.line, ""};
  for (const std::string_view column : {"q", "phi"}) {
    if (std::ranges::count_if(header.titles, [&](const auto& cell) { return is_titled(cell, column); }) > 1)
      refuse(place, fmt::format("two columns are named {}", column));
  }
  if (!is_gev(title_of(header.titles[header.q]).unit))
    refuse(place, fmt::format("the column '{}' must hold q in GeV", excerpt(header.titles[header.q])));
}

struct TextRow {
  std::string q;
  std::string phi;
  std::size_t line = 0;
};

std::vector<TextRow> rows_below(const Header& header, const Cells& lines, const std::string& name) {
  std::vector<TextRow> rows;
  for (std::size_t i = header.line; i < lines.size(); ++i) {
    Cells cells = cells_of(lines[i], header);
    if (cells.empty() || cells == header.titles) continue;
    const bool is_units = rows.empty() && cells.size() > header.q && bare_unit(cells[header.q]) == "gev";
    if (is_units) continue;
    // Between spaces, a missing cell would shift the others.
    if (cells.size() > header.titles.size() ||
        (header.separator == ' ' && cells.size() < header.titles.size())) {
      refuse({name, i + 1, ""},
             fmt::format(
                 "the header on line {} has {} columns, but this line has {}{}", header.line,
                 header.titles.size(), cells.size(),
                 header.separator == ',' ? "; with decimal commas, part the columns by semicolons" : ""));
    }
    cells.resize(header.titles.size());
    rows.push_back({cells[header.q], cells[header.phi], i + 1});
  }
  return rows;
}

}  // namespace

ImpactTable ordered_table(const std::vector<TableRow>& rows, const Place& whole) {
  if (rows.size() < 2) refuse(whole, fmt::format("a table needs at least two rows, not {}", rows.size()));
  const bool falls = rows.back().q < rows.front().q;
  ImpactTable table;
  for (const auto& [q, phi, place] : rows) {
    if (q <= 0) refuse(place, fmt::format("q must be above 0, not {}: phi is taken as linear in ln q", q));
    if (!table.q.empty() && (falls ? q >= table.q.back() : q <= table.q.back())) {
      refuse(place, fmt::format("q = {} follows q = {}, but q must rise or fall all through the table", q,
                                table.q.back()));
    }
    table.q.push_back(q);
    table.phi.push_back(std::isnormal(phi) ? phi : 0);  // not every TOML reader takes a subnormal number
  }
  if (falls) {
    std::ranges::reverse(table.q);
    std::ranges::reverse(table.phi);
  }
  return table;
}

ImpactTable read_csv_table(const std::string& bytes, const std::string& name) {
  Cells lines;
  std::istringstream text(decode_file(bytes, name));
  for (std::string line; std::getline(text, line);) lines.push_back(plain_line(line));
  const Header header = find_header(lines, name);
  check_header(header, name);

  const std::vector<TextRow> cells = rows_below(header, lines, name);
  CellNumbers numbers;
  for (const auto& [q, phi, line] : cells) {
    numbers.notice(q, {name, line, "q"});
    numbers.notice(phi, {name, line, "phi"});
  }
  std::vector<TableRow> rows;
  rows.reserve(cells.size());
  for (const auto& [q, phi, line] : cells)
    rows.push_back(
        {numbers.read(q, {name, line, "q"}), numbers.read(phi, {name, line, "phi"}), {name, line, ""}});
  return ordered_table(rows, {name, header.line, ""});
}

}  // namespace bfkl::input
