#include "solver/propagator.hpp"

#include <algorithm>
#include <cmath>

namespace bfkl::solver {
namespace {

constexpr double least_power = 1e-200;

}  // namespace

Propagator::Propagator(const Problem& problem, std::size_t harmonic, double Y_max)
    : step_(problem.kernels[harmonic]) {
  const Vector norms = problem.row_norms(harmonic);
  for (std::size_t i = 0; i < problem.size(); ++i) {
    // The step's diagonal must outweigh what is negative in its row.
    double negative = 0;
    for (std::size_t j = 0; j < problem.nodes; ++j) negative += j == i ? 0 : std::max(0.0, -step_(i, j));
    rate_ = std::max(rate_, problem.decay[i] - step_(i, i) + negative);
    growth_ = std::max(growth_, norms[i] - problem.decay[i]);
  }
  rate_ += std::abs(problem.decay).min();
  survival_ = 1.0 - problem.decay / rate_;
  step_.entries /= rate_;
  for (std::size_t i = 0; i < problem.size(); ++i) step_(i, i) += survival_[i];
  powers_ = terms(Y_max) + 1;
}

Terms Propagator::from_right(const Vector& column) const {
  Terms powers{column};
  while (powers.size() < powers_) powers.push_back(flushed(product(step_, powers.back()), least_power));
  return powers;
}

Terms Propagator::from_left(const Vector& row) const {
  Terms powers{row};
  while (powers.size() < powers_) powers.push_back(flushed(product(powers.back(), step_), least_power));
  return powers;
}

Terms Propagator::count_rungs(const Terms& powers) const {
  // The recurrence is counts[k + 1] = step counts[k] + (step - survival) powers[k].
  Terms counts{Vector(step_.size)};
  for (std::size_t k = 0; k + 1 < powers.size(); ++k) {
    counts.push_back(flushed(product(step_, counts[k] + powers[k]) - survival_ * powers[k], least_power));
  }
  return counts;
}

Vector Propagator::at(double Y, const Terms& powers) const {
  return poisson_mean(rate_ * Y, std::span(powers).first(std::min(terms(Y), powers.size())));
}

}  // namespace bfkl::solver
