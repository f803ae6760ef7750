#include "solver/propagator.hpp"

#include <algorithm>
#include <cmath>

namespace bfkl::solver {
namespace {

/// Subnormal numbers are slow, and far too small to matter.
Vector flushed(Vector vector) {
  for (double& entry : vector) {
    if (std::abs(entry) < 1e-200) entry = 0;
  }
  return vector;
}

}  // namespace

Propagator::Propagator(const States& states, std::size_t harmonic, double growth, double Y_max)
    : step_(states.kernel(harmonic)), growth_(growth) {
  for (std::size_t i = 0; i < states.size(); ++i) rate_ = std::max(rate_, states.decay[i] - step_(i, i));
  rate_ += states.decay.min();
  survival_ = 1.0 - states.decay / rate_;
  step_.entries /= rate_;
  for (std::size_t i = 0; i < states.size(); ++i) step_(i, i) += survival_[i];
  powers_ = terms(Y_max) + 1;
}

std::size_t Propagator::terms(double Y) const {
  const double peak = (rate_ + growth_) * Y;
  return static_cast<std::size_t>(peak + 7 * std::sqrt(peak) + 15);
}

Powers Propagator::from_right(const Vector& column) const {
  Powers powers{column};
  while (powers.size() < powers_) powers.push_back(flushed(product(step_, powers.back())));
  return powers;
}

Powers Propagator::from_left(const Vector& row) const {
  Powers powers{row};
  while (powers.size() < powers_) powers.push_back(flushed(product(powers.back(), step_)));
  return powers;
}

Powers Propagator::count_rungs(const Powers& powers) const {
  // The recurrence is counts[k + 1] = step counts[k] + (step - survival) powers[k].
  Powers counts{Vector(step_.size)};
  for (std::size_t k = 0; k + 1 < powers.size(); ++k) {
    counts.push_back(flushed(product(step_, counts[k] + powers[k]) - survival_ * powers[k]));
  }
  return counts;
}

std::vector<double> Propagator::weights(double Y) const {
  const double mean = rate_ * Y;
  std::vector<double> poisson(std::min(terms(Y), powers_ - 1));
  double log_weight = -mean;
  for (std::size_t k = 0; k < poisson.size(); ++k) {
    poisson[k] = std::exp(log_weight);
    log_weight += std::log(mean / static_cast<double>(k + 1));
  }
  return poisson;
}

Vector Propagator::at(double Y, const Powers& powers) const {
  const std::vector<double> poisson = weights(Y);
  Vector sum(step_.size);
  for (std::size_t k = 0; k < poisson.size(); ++k) {
    const bool negligible = poisson[k] < 1e-40 && static_cast<double>(k) < rate_ * Y;
    if (!negligible) sum += poisson[k] * powers[k];
  }
  return sum;
}

}  // namespace bfkl::solver
