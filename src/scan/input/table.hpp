// The one reader of tables: CSV and its like, as spreadsheets, scripts and HEPData save them.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bfkl::input {

struct Table {
  struct Row {
    std::size_t line = 0;
    std::vector<std::string> cells;  ///< without quotes and padding; equally many in all rows and the header
  };

  /// What a column may hold beside numbers.
  struct Allowed {
    bool optional = false;                    ///< an empty cell, or "-", which gives NaN
    std::optional<std::size_t> percent_of{};  ///< "5%", which is that share of the size of this other column
  };

  std::string name;                 ///< of the file, for messages
  std::vector<std::string> notes;   ///< the titles and comments above the rows
  std::vector<std::string> header;  ///< empty if there is none
  std::size_t header_line = 0;      ///< or else that of the first row
  std::vector<Row> rows;            ///< at least one
  char separator = ',';             ///< ' ' stands for any run of spaces and tabs
  /// It takes all cells to tell, so `numbers` keeps it from one column to the next.
  mutable std::optional<char> found_decimal_mark{};

  /// The one column with this heading, in any letter case unless that tells two apart. Refuses otherwise.
  std::size_t column(std::string_view heading) const;

  /// Refuses any cell that is not a finite number beyond doubt.
  std::vector<double> numbers(std::size_t column, const Allowed& allowed) const;
  std::vector<double> numbers(std::size_t column) const { return numbers(column, Allowed{}); }
};

/// At least one. Another begins where an empty line or a comment is followed by another header. `name` is for
/// messages.
std::vector<Table> parse_tables(std::string_view bytes, const std::string& name);

/// Refuses a second table.
Table parse_table(std::string_view bytes, const std::string& name);

}  // namespace bfkl::input
