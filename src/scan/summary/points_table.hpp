// The table /points: each point's model and scalar results, as columns.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "measure/observables/point_spec.hpp"
#include "scan/summary/summary.hpp"

namespace bfkl {

/// A cell that does not apply is NaN, or an empty text.
struct PointColumn {
  using Truth = std::int8_t;

  std::string name;
  std::string units;
  std::string description;
  std::variant<std::vector<double>, std::vector<std::uint64_t>, std::vector<Truth>, std::vector<std::string>>
      cells;
};

/// `specs` are those of the summary's points. A scan may have 100,000, so one column is held at a time.
void for_each_point_column(std::span<const PointSpec> specs, const Summary& summary,
                           const std::function<void(const PointColumn&)>& take);

}  // namespace bfkl
