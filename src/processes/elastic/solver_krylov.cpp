#include "processes/elastic/solver_krylov.hpp"

#include <algorithm>
#include <cmath>

namespace bfkl::elastic {
namespace {

using Columns = std::vector<std::vector<double>>;

/// Over the length of `left`.
double dot_product(const std::vector<double>& left, const std::vector<double>& right) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t i = 0; i < left.size(); ++i) sum += left[i] * right[i];
  return sum;
}

void add_multiple(double factor, const std::vector<double>& term, std::vector<double>& sum) {
  const std::size_t size = std::min(term.size(), sum.size());
#pragma omp simd
  for (std::size_t i = 0; i < size; ++i) sum[i] += factor * term[i];
}

double normalise(std::vector<double>& vector) {
  const double length = std::sqrt(dot_product(vector, vector));
  for (double& entry : vector) entry /= length;
  return length;
}

std::vector<double> applied(const Columns& columns, const std::vector<double>& vector) {
  std::vector<double> result(vector.size());
  for (std::size_t j = 0; j < vector.size(); ++j) add_multiple(vector[j], columns[j], result);
  return result;
}

/// No eigenvalue is larger in size.
double column_norm(const Columns& columns) {
  double most = 0;
  for (const std::vector<double>& column : columns) {
    double sum = 0;
    for (const double entry : column) sum += std::abs(entry);
    most = std::max(most, sum);
  }
  return most;
}

}  // namespace

KrylovSpace::KrylovSpace(const GridKernel& kernel)
    : kernel_(kernel),
      length_a_(std::sqrt(dot_product(kernel.end_a(), kernel.end_a()))),
      length_b_(std::sqrt(dot_product(kernel.end_b(), kernel.end_b()))),
      basis_{kernel.end_b()} {
  normalise(basis_[0]);
}

void KrylovSpace::extend(std::size_t vectors) {
  for (std::size_t added = 0; added < vectors && basis_.size() < basis_[0].size(); ++added) {
    overlaps_.push_back(dot_product(basis_.back(), kernel_.end_a()));
    std::vector<double> next = kernel_(basis_.back());
    std::vector<double> column(basis_.size());
    for (int pass = 0; pass < 2; ++pass) {  // the second removes what rounding left
      for (std::size_t i = 0; i < basis_.size(); ++i) {
        const double part = dot_product(basis_[i], next);
        add_multiple(-part, basis_[i], next);
        column[i] += part;
      }
    }
    column.push_back(normalise(next));
    columns_.push_back(column);
    basis_.push_back(next);
  }
}

Evolved KrylovSpace::at(double Y) const {
  std::vector<double> state(dimension());
  state[0] = length_b_;
  // Taylor's series, in steps over which its terms fall below 4^30 / 30! = 4e-15.
  const auto steps = static_cast<int>(std::ceil(Y * column_norm(columns_) / 4));
  for (int step = 0; step < steps; ++step) {
    std::vector<double> term = state;
    for (int power = 1; power <= 30; ++power) {
      term = applied(columns_, term);
      for (double& entry : term) entry *= Y / steps / power;
      add_multiple(1, term, state);
    }
  }
  return {dot_product(state, overlaps_), dot_product(applied(columns_, state), overlaps_),
          length_a_ * std::sqrt(dot_product(state, state))};
}

double KrylovSpace::leading_rate() const {
  // The 2^24-th power of 1 + kernel / norm, whose eigenvalues are positive, leaves the leading state alone.
  const double norm = column_norm(columns_);
  Columns power = columns_;
  for (std::size_t j = 0; j < dimension(); ++j) {
    power[j].resize(dimension());
    power[j][j] += norm;
  }
  for (int squaring = 0; squaring < 24; ++squaring) {
    const double scale = column_norm(power);
    Columns square;
    for (std::vector<double> column : power) {
      for (double& entry : column) entry /= scale * scale;
      square.push_back(applied(power, column));
    }
    power = square;
  }
  normalise(power[0]);
  return dot_product(power[0], applied(columns_, power[0]));
}

}  // namespace bfkl::elastic
