// The cells of a table as spreadsheets and scripts save them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scan/input/refusal.hpp"

namespace bfkl::input {

/// With plain spaces and minus signs, and no blanks at its end.
std::string plain_line(std::string_view line);

/// Up to a # that starts a comment. A spreadsheet's error, such as #N/A, is a cell like any other.
std::string_view without_comment(std::string_view line);

/// Without their quotes and padding, and without empty cells at the end. The separator ' ' stands for any
/// run of spaces and tabs.
std::vector<std::string> split_cells(std::string_view line, char separator);

/// Reads the numbers of one table, which have all decimal points or all decimal commas.
class CellNumbers {
 public:
  /// Show it every cell before reading any, since a cell such as 1,250 does not tell by itself.
  void notice(std::string_view cell, const Place& place);
  double read(std::string cell, const Place& place) const;

 private:
  char decimal_mark_ = 0;
  std::size_t line_of_mark_ = 0;
};

}  // namespace bfkl::input
