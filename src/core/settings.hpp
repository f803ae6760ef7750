// The values that a scan's axes take at one point.
#pragma once

#include <string>
#include <variant>
#include <vector>

namespace bfkl {

struct AxisValue {
  std::string key;  ///< such as "model.mu"
  std::variant<double, std::string> value;

  bool operator==(const AxisValue&) const = default;
};

/// In the order of the keys' names. Neither alpha_s nor Y is among them.
using Settings = std::vector<AxisValue>;

}  // namespace bfkl
