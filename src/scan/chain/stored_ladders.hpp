// Ladders on their way to a file, in the columns of /ladders and /events.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "bfkl/ladder.hpp"
#include "physics/event_record.hpp"

namespace bfkl {

struct StoredLadders {
  // One entry a ladder.
  std::vector<double> weight;
  std::vector<std::uint64_t> length;  ///< its number of propagators
  EventRecords records;
  // One entry a propagator.
  std::vector<double> dy;
  std::vector<double> qx;
  std::vector<double> qy;

  void clear() {
    weight.clear();
    length.clear();
    records.clear();
    dy.clear();
    qx.clear();
    qy.clear();
  }

  /// The ladder `index`, whose propagators begin at `first`. Its gluons are their differences.
  void copy_to(std::size_t index, std::size_t first, Ladder& ladder) const {
    ladder.weight = weight[index];
    ladder.propagators.assign(1, {dy[first], qx[first], qy[first]});
    ladder.gluons.clear();
    double y = 0;
    for (std::size_t i = first + 1; i < first + length[index]; ++i) {
      y += dy[i - 1];
      ladder.gluons.push_back({y, qx[i - 1] - qx[i], qy[i - 1] - qy[i]});
      ladder.propagators.push_back({dy[i], qx[i], qy[i]});
    }
  }
};

}  // namespace bfkl
