// TOML as a plain tree, so that only one file depends on the parser.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "scan/input/refusal.hpp"

namespace bfkl::input {

struct Node {
  enum class Kind { string, other_scalar, list, table };

  Kind kind = Kind::table;
  std::string name;         ///< as typed, within its table
  std::size_t line = 0;     ///< 0 in an override
  std::string text;         ///< of a scalar; a number's reads back exactly
  std::vector<Node> items;  ///< of a list, or of a table in the order of their lines
};

/// The top table. `origin` is the file at line 1, or an override with its key and no line.
Node parse_document(std::string_view bytes, const Place& origin);

}  // namespace bfkl::input
