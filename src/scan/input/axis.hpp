// The values that a key goes through in a scan: one, a list or a range.
#pragma once

#include <string>
#include <vector>

#include "scan/input/keys.hpp"

namespace bfkl::input {

/// In the order typed, and no value twice.
std::vector<Value> read_values(const Entry& entry, const Domain& domain);

/// A number or a word as TOML, or a hash of a table's numbers. Equal texts mean equal values.
std::string value_text(const Value& value);

std::string toml_list(const std::vector<Value>& values);

}  // namespace bfkl::input
