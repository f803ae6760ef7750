// A weighted choice among 32 bins in constant time, by Walker's alias method.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace bfkl::elastic {

constexpr std::size_t bin_count = 32;
using BinWeights = std::array<double, bin_count>;

class alignas(64) Choices {
 public:
  /// The highest 21 bits of a random word make the choice, and leave these for other use.
  static constexpr int spare_bits = 11;

  /// The share `floor` is spread evenly, so that every bin can be drawn.
  Choices(const BinWeights& weights, double floor);

  std::size_t draw(std::uint32_t word) const {
    const std::uint32_t slot = word >> 27;
    const std::uint32_t rejects = (word >> spare_bits & 0xFFFF) > slots_[slot].last_kept ? 1 : 0;
    return slot + rejects * (slots_[slot].alias - slot);  // a branch would be a guess
  }

  void prefetch() const {
    for (std::size_t slot = 0; slot < bin_count; slot += 64 / sizeof(Slot)) __builtin_prefetch(&slots_[slot]);
  }

  /// That of `draw` itself, with no rounding.
  double probability(std::size_t bin) const { return slots_[bin].probability; }

 private:
  struct Slot {
    std::uint16_t last_kept = 0xFFFF;
    std::uint16_t alias = 0;
    float probability = 0;
  };

  std::array<Slot, bin_count> slots_{};
};

}  // namespace bfkl::elastic
