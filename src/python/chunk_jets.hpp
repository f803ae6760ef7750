// The jets of many ladders at once, column by column.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bfkl/jets.hpp"

namespace bfkl {

/// Ladder j has the gluons offset[j] .. offset[j+1] - 1.
struct GluonColumns {
  std::span<const std::int64_t> offset;
  std::span<const double> y;
  std::span<const double> kx;
  std::span<const double> ky;
};

/// Likewise.
struct JetColumns {
  std::vector<std::int64_t> offset{0};
  std::vector<double> y;
  std::vector<double> pt;
  std::vector<double> px;
  std::vector<double> py;
};

/// Throws std::invalid_argument if the columns do not fit together, as in a chunk that a user has made.
JetColumns chunk_jets(const GluonColumns& gluons, const JetSettings& settings);

}  // namespace bfkl
