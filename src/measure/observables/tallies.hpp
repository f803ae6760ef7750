// A chain's sums for every observable.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string_view>
#include <vector>

#include "core/ratio_sums.hpp"

namespace bfkl {

/// Names a list of ratios. Files store its number, so what its entries mean must never change: to sum
/// something else, take a new name.
enum class TallyId : std::uint64_t {};

/// The upper 48 bits of the name's FNV-1a hash, which a double holds exactly. The tallies of the first
/// release have the numbers 0 to 15 in place of names.
constexpr TallyId tally_named(std::string_view name) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char letter : name) hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001b3;
  return TallyId{hash >> 16};
}

/// One ratio of a tally.
struct Slot {
  TallyId tally;
  std::size_t index = 0;
};

/// A tally may be shorter in one chain than in another, or missing, and a missing entry is all zeros. So a
/// result comes from those chains that have its sums.
class Tallies {
 public:
  const std::vector<RatioSums>& operator[](TallyId tally) const;
  RatioSums operator[](Slot slot) const;

  /// The first `size` entries of a tally, which grows to hold them.
  std::span<RatioSums> entries(TallyId tally, std::size_t size);

  /// Adds one independent unit, such as a batch.
  void add(Slot slot, double numerator, double denominator) {
    entries(slot.tally, slot.index + 1).back().add_unit(numerator, denominator);
  }

  /// Adds another chain's sums, with its ladder weights multiplied by `scale`.
  void merge(const Tallies& other, double scale);

  /// For each tally that is not empty: its number, its size, then a, b, aa, ab and bb of each entry.
  std::vector<double> pack() const;

  /// Throws std::runtime_error on numbers that `pack` cannot have written.
  static Tallies unpack(std::span<const double> packed);

 private:
  std::map<TallyId, std::vector<RatioSums>> tallies_;
};

/// The estimate of each entry.
Curve estimates(const std::vector<RatioSums>& tally);

}  // namespace bfkl
