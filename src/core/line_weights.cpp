#include "core/line_weights.hpp"

#include <numeric>

namespace bfkl {

LineWeights::LineWeights(std::span<const double> x) {
  const auto count = static_cast<double>(x.size());
  const double mean = std::accumulate(x.begin(), x.end(), 0.0) / count;
  double spread = 0;
  for (const double place : x) spread += (place - mean) * (place - mean);
  for (const double place : x) {
    slope.push_back((place - mean) / spread);
    offset.push_back(1 / count - mean * slope.back());
  }
}

}  // namespace bfkl
