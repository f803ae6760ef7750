#include "scan/input/impact_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scan/input/encoding.hpp"
#include "scan/input/table.hpp"

namespace bfkl::input {
namespace {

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

std::size_t column_titled(const Table& table, std::string_view name) {
  const auto has_title = [&](const std::string& cell) { return is_titled(cell, name); };
  const auto count = std::ranges::count_if(table.header, has_title);
  const Place place{table.name, table.header_line, ""};
  if (count == 0)
    refuse(place,
           "a line that names the columns q (in GeV) and phi must come above the numbers, as in: q,phi");
  if (count > 1) refuse(place, fmt::format("two columns are named {}", name));
  return static_cast<std::size_t>(std::ranges::find_if(table.header, has_title) - table.header.begin());
}

}  // namespace

ImpactTable ordered_table(const std::vector<ImpactRow>& rows, const Place& whole) {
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

ImpactTable parse_impact_file(const std::string& bytes, const std::string& name) {
  const Table table = parse_table(bytes, name);
  const Place header{name, table.header_line, ""};
  const std::size_t of_q = column_titled(table, "q");
  const std::size_t of_phi = column_titled(table, "phi");
  if (!is_gev(title_of(table.header[of_q]).unit))
    refuse(header, fmt::format("the column '{}' must hold q in GeV", excerpt(table.header[of_q])));
  const std::vector<double> q = table.numbers(of_q);
  const std::vector<double> phi = table.numbers(of_phi);
  std::vector<ImpactRow> rows;
  rows.reserve(q.size());
  for (std::size_t i = 0; i < q.size(); ++i) rows.push_back({q[i], phi[i], {name, table.rows[i].line, ""}});
  return ordered_table(rows, header);
}

}  // namespace bfkl::input
