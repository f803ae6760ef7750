#include "solver/transform.hpp"

#include <algorithm>
#include <cmath>

#include "solver/kernel_matrix.hpp"

namespace bfkl::solver {
namespace {

/// Shares each sample's value among the nodes of its row in `rows`, which lie `stride` apart.
void spread(const Samples& samples, const std::vector<Complex>& values, std::size_t stride, Complex* rows) {
  const double* basis = samples.basis.data();
  for (std::size_t k = 0; k < samples.list.size(); ++k) {
    const Samples::Sample& sample = samples.list[k];
    const Complex value = values[k];
    Complex* const target = rows + sample.row * stride + sample.first_node;
    for (std::size_t i = 0; i < sample.nodes; ++i) target[i] += value * basis[i];
    basis += sample.nodes;
  }
}

}  // namespace

Transform::Transform(const Setup& setup, const Problem& problem, std::size_t harmonic, double omega,
                     double kept, double spacing)
    : problem_(problem), dy_min_(setup.model.dy_min), omega_(omega), kept_(kept), spacing_(spacing) {
  const Matrix& kernel = problem.kernels[harmonic];
  if (!setup.is_constrained()) {
    entries_.values.assign(begin(kernel.entries), end(kernel.entries));
    return;
  }
  const auto add_rung = [&](double amplitude, double used, std::size_t row, double to, Waves& waves) {
    add_wave(amplitude, used, detour(used, problem.log_s[row], to, setup.b.log_s), waves);
  };
  entries_.values.reserve(kernel.entries.size());
  entries_.turns.reserve(kernel.entries.size());
  for (std::size_t i = 0; i < problem.size(); ++i) {
    for (std::size_t j = 0; j < problem.size(); ++j) {
      add_rung(kernel(i, j), std::abs(problem.log_s[j] - problem.log_s[i]), i, problem.log_s[j], entries_);
    }
  }
  for (const Samples::Sample& sample : problem.rungs.list) {
    add_rung(sample.weights[harmonic], sample.used, sample.row, sample.log_s, rungs_);
  }
  for (const Samples::Sample& sample : problem.start.list) {
    add_wave(sample.weights[0], 0, setup.b.log_s.distance(sample.log_s) - setup.crossing(), start_);
  }
  first_factor_ = std::exp(kept * setup.crossing());
}

void Transform::add_wave(double amplitude, double used, double delay, Waves& waves) const {
  const double exponent = -kept_ * used - (omega_.real() - kept_) * delay;
  const bool counts = amplitude != 0 && exponent > -200;
  waves.values.emplace_back(counts ? amplitude * std::exp(exponent) : 0);
  if (spacing_ > 0) waves.turns.push_back(counts ? std::polar(1.0, -spacing_ * delay) : 1);
}

void Transform::advance() {
  omega_ += Complex(0, spacing_);
  for (Waves* const waves : {&entries_, &rungs_, &start_}) {
    for (std::size_t k = 0; k < waves->turns.size(); ++k) {
      waves->values[k] = times(waves->values[k], waves->turns[k]);
    }
  }
}

ComplexMatrix Transform::kernel() const {
  ComplexMatrix matrix(problem_.size());
  std::ranges::copy(entries_.values, begin(matrix.entries));
  spread(problem_.rungs, rungs_.values, matrix.size, &matrix(0, 0));
  return matrix;
}

ComplexVector Transform::first() const {
  ComplexVector row(problem_.size());
  if (start_.values.empty()) std::copy(begin(problem_.first), end(problem_.first), begin(row));
  spread(problem_.start, start_.values, 0, &row[0]);
  return row * Complex(first_factor_);
}

ComplexVector Transform::undelayed_intervals(Complex shift) const {
  ComplexVector values(problem_.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = std::exp(-(shift + problem_.decay[i]) * dy_min_) / (omega_ + problem_.decay[i]);
  }
  return values;
}

}  // namespace bfkl::solver
