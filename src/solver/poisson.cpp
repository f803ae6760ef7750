#include "solver/poisson.hpp"

#include <cmath>

namespace bfkl::solver {

std::size_t poisson_terms(double mean) {
  auto terms = static_cast<std::size_t>(mean) + 2;
  for (double weight = 1; weight > 1e-13;) weight *= mean / static_cast<double>(++terms);
  return terms + 1;
}

std::vector<double> poisson_weights(double mean, std::size_t terms) {
  std::vector<double> weights(terms);
  double log_weight = -mean;
  for (std::size_t k = 0; k < terms; ++k) {
    weights[k] = std::exp(log_weight);
    log_weight += std::log(mean / static_cast<double>(k + 1));
  }
  return weights;
}

Vector poisson_mean(double mean, std::span<const Vector> terms) {
  const std::vector<double> weights = poisson_weights(mean, terms.size());
  Vector sum(terms.front().size());
  for (std::size_t k = 0; k < terms.size(); ++k) {
    if (weights[k] > 1e-280) sum += weights[k] * terms[k];
  }
  return sum;
}

Vector flushed(Vector vector, double least) {
  for (double& entry : vector) {
    if (std::abs(entry) < least) entry = 0;
  }
  return vector;
}

void add_poisson_mean(const Vector& first, std::span<const Terms> counted, double rate, double y,
                      std::size_t harmonic, GridPoint& point) {
  const Terms& terms = counted.front();
  const std::vector<double> weights = poisson_weights(rate * y, terms.size() - 1);
  const Vector sizes = std::abs(first);
  for (std::size_t k = 0; k < weights.size(); ++k) {
    if (weights[k] == 0) continue;
    const double term = dot(first, terms[k]);
    point.harmonics[harmonic] += weights[k] * term;
    point.noise[harmonic] += weights[k] * 1e-13 * (1 + rate * y) * dot(sizes, std::abs(terms[k]));
    if (harmonic > 0) continue;
    point.derivative += weights[k] * rate * (dot(first, terms[k + 1]) - term);
    point.rungs += weights[k] * dot(first, counted[1][k]);
    point.rung_pairs += weights[k] * 2 * dot(first, counted[2][k]);
  }
}

}  // namespace bfkl::solver
