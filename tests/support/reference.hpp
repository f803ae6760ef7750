// The tables of exact values in tests/reference.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "bfkl/model.hpp"

namespace bfkl::test {

struct ReferenceRow {
  std::string line;                          ///< for failure messages
  std::map<std::string, std::string> cells;  ///< by column, without the empty ones

  bool has(const std::string& column) const { return cells.contains(column); }
  double operator[](const std::string& column) const { return std::stod(cells.at(column)); }

  /// The defaults, changed by the row's alpha_s, kernel, n_f, scheme, mu, q_a, q_b, dy_min and constraint.
  Model model() const;
};

/// `name` is a file's, such as "points.csv".
std::vector<ReferenceRow> reference_rows(const std::string& name);

}  // namespace bfkl::test
