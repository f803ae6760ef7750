#include "measure/observables/tallies.hpp"

#include <cmath>
#include <stdexcept>

namespace bfkl {
namespace {

constexpr std::size_t numbers_per_entry = 5;
constexpr std::uint64_t last_id = (std::uint64_t{1} << 48) - 1;

bool is_count_up_to(double number, std::uint64_t largest) {
  return number >= 0 && number <= static_cast<double>(largest) && number == std::floor(number);
}

}  // namespace

const std::vector<RatioSums>& Tallies::operator[](TallyId tally) const {
  static const std::vector<RatioSums> none;
  const auto found = tallies_.find(tally);
  return found == tallies_.end() ? none : found->second;
}

RatioSums Tallies::operator[](Slot slot) const {
  const std::vector<RatioSums>& list = (*this)[slot.tally];
  return slot.index < list.size() ? list[slot.index] : RatioSums{};
}

std::span<RatioSums> Tallies::entries(TallyId tally, std::size_t size) {
  std::vector<RatioSums>& list = tallies_[tally];
  if (list.size() < size) list.resize(size);
  return {list.data(), size};
}

void Tallies::merge(const Tallies& other, double scale) {
  for (const auto& [tally, source] : other.tallies_) {
    const std::span<RatioSums> target = entries(tally, source.size());
    for (std::size_t i = 0; i < source.size(); ++i) target[i].merge(source[i], scale, scale);
  }
}

std::vector<double> Tallies::pack() const {
  std::vector<double> packed;
  for (const auto& [tally, list] : tallies_) {
    if (list.empty()) continue;
    packed.insert(packed.end(), {static_cast<double>(tally), static_cast<double>(list.size())});
    for (const RatioSums& sums : list)
      packed.insert(packed.end(), {sums.a, sums.b, sums.aa, sums.ab, sums.bb});
  }
  return packed;
}

Tallies Tallies::unpack(std::span<const double> packed) {
  Tallies tallies;
  while (!packed.empty()) {
    if (packed.size() < 2 || !is_count_up_to(packed[0], last_id) ||
        !is_count_up_to(packed[1], (packed.size() - 2) / numbers_per_entry)) {
      throw std::runtime_error("a chain's sums are damaged");
    }
    const auto tally = TallyId{static_cast<std::uint64_t>(packed[0])};
    const auto size = static_cast<std::size_t>(packed[1]);
    packed = packed.subspan(2);
    for (RatioSums& sums : tallies.entries(tally, size)) {
      sums = {packed[0], packed[1], packed[2], packed[3], packed[4]};
      packed = packed.subspan(numbers_per_entry);
    }
  }
  return tallies;
}

Curve estimates(const std::vector<RatioSums>& tally) {
  Curve curve;
  for (const RatioSums& sums : tally) curve.push_back(sums.estimate());
  return curve;
}

}  // namespace bfkl
