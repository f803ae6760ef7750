// Finding a point of a Config by its series and Y.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>

#include "scan/input/config.hpp"

namespace bfkl {

inline std::optional<std::uint32_t> typed_number(const Config& config, const AddedPoint& place) {
  const auto found = std::ranges::lower_bound(config.Y, place.Y);
  if (found == config.Y.end() || *found != place.Y) return std::nullopt;
  return place.series * config.Y.size() + static_cast<std::size_t>(found - config.Y.begin());
}

class AddedNumbers {
 public:
  explicit AddedNumbers(Config& config) : config_(config) {
    for (const AddedPoint& place : config.added)
      numbers_.emplace(place, config.typed_count() + numbers_.size());
  }

  /// Adds the point to the Config if it is new.
  std::uint32_t number(const AddedPoint& place) {
    const auto [found, is_new] = numbers_.emplace(place, config_.point_count());
    if (is_new) config_.added.push_back(place);
    return found->second;
  }

 private:
  Config& config_;
  std::map<AddedPoint, std::uint32_t> numbers_;
};

}  // namespace bfkl
