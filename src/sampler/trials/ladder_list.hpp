// Which ladders a set of columns holds, and where.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace bfkl {

struct LadderList {
  // One entry a ladder.
  /// Its number in the chain, rising. It picks the ladder's random numbers.
  std::vector<std::uint64_t> trial;
  std::vector<double> weight;
  /// One more entry: ladder j has the propagators offset[j] .. offset[j+1] - 1.
  std::vector<std::size_t> offset{0};

  std::size_t size() const { return trial.size(); }
  std::size_t rungs(std::size_t ladder) const { return offset[ladder + 1] - offset[ladder] - 1; }

  void list_first(std::size_t count) {
    trial.resize(count);
    weight.resize(count);
    offset.resize(count + 1);
  }
};

}  // namespace bfkl
