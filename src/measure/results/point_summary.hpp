// One point of a scan: where it lies, its results, and what casts doubt on them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/settings.hpp"
#include "measure/results/result_table.hpp"

namespace bfkl {

struct PointSummary : ResultTable {
  std::optional<double> alpha_s;  ///< empty for the running coupling
  bool alpha_from_pdf = false;    ///< then `alpha_s` does not count
  double Y = 0;
  Settings settings;   ///< the other scanned keys
  bool added = false;  ///< by the run, for the intercept
  std::uint64_t chains = 0;
  std::string_view main;  ///< the name of the cross section that the point leads with
  std::vector<std::string> warnings;
  bool unreliable = false;  ///< a warning casts doubt on the main estimate's error; not in the JSON
};

}  // namespace bfkl
