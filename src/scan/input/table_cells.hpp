// The cells in a line of a table.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bfkl::input {

using Cells = std::vector<std::string>;

/// Up to a comment, without quotes and padding, and without empty cells at the end.
Cells split_cells(std::string_view line, char separator);

/// Whether the cell stands for a number, however badly: 1 250, 5%, nan and #N/A do.
bool is_numeric(std::string_view cell);

/// The one of , ; tab | and space that puts most of the text into numbers.
char separator_of(const std::vector<std::string>& lines);

}  // namespace bfkl::input
