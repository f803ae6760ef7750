#include "measure/observables/tallies.hpp"

#include <cmath>
#include <stdexcept>

namespace bfkl {
namespace {

constexpr std::size_t numbers_per_entry = 5;

bool is_count_up_to(double number, std::size_t largest) {
  return number >= 0 && number <= static_cast<double>(largest) && number == std::floor(number);
}

}  // namespace

std::span<RatioSums> Tallies::entries(Series series, std::size_t size) {
  std::vector<RatioSums>& list = series_[static_cast<std::size_t>(series)];
  if (list.size() < size) list.resize(size);
  return {list.data(), size};
}

void Tallies::merge(const Tallies& other, double scale) {
  for (std::size_t number = 0; number < series_count; ++number) {
    const std::vector<RatioSums>& source = other.series_[number];
    const std::span<RatioSums> target = entries(static_cast<Series>(number), source.size());
    for (std::size_t i = 0; i < source.size(); ++i) target[i].merge(source[i], scale, scale);
  }
}

void Tallies::clear() {
  for (std::vector<RatioSums>& list : series_) list.clear();
}

std::vector<double> Tallies::pack() const {
  std::vector<double> packed;
  for (std::size_t number = 0; number < series_count; ++number) {
    const std::vector<RatioSums>& list = series_[number];
    if (list.empty()) continue;
    packed.insert(packed.end(), {static_cast<double>(number), static_cast<double>(list.size())});
    for (const RatioSums& sums : list)
      packed.insert(packed.end(), {sums.a, sums.b, sums.aa, sums.ab, sums.bb});
  }
  return packed;
}

Tallies Tallies::unpack(std::span<const double> packed) {
  Tallies tallies;
  while (!packed.empty()) {
    if (packed.size() < 2 || !is_count_up_to(packed[0], series_count - 1) ||
        !is_count_up_to(packed[1], (packed.size() - 2) / numbers_per_entry)) {
      throw std::runtime_error("a chain's sums are damaged, or come from a newer version");
    }
    const auto series = static_cast<Series>(static_cast<std::size_t>(packed[0]));
    const auto size = static_cast<std::size_t>(packed[1]);
    packed = packed.subspan(2);
    for (RatioSums& sums : tallies.entries(series, size)) {
      sums = {packed[0], packed[1], packed[2], packed[3], packed[4]};
      packed = packed.subspan(numbers_per_entry);
    }
  }
  return tallies;
}

Curve open_histogram(const std::vector<RatioSums>& series) {
  Curve shares;
  for (RatioSums sums : series) {
    sums.b = series.front().b;
    sums.bb = series.front().bb;
    shares.push_back(sums.estimate());
  }
  return shares;
}

Curve estimates(const std::vector<RatioSums>& series) {
  Curve curve;
  for (const RatioSums& sums : series) curve.push_back(sums.estimate());
  return curve;
}

}  // namespace bfkl
