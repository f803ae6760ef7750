#include "solver/resolvent.hpp"

#include <algorithm>
#include <array>

// Wider vectors speed up the elimination, and round alike.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define BFKL_FOR_EACH_VECTOR_WIDTH __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define BFKL_FOR_EACH_VECTOR_WIDTH
#endif

namespace bfkl::solver {
namespace {

/// The pivots that one pass over a row takes care of: a cache line of them.
constexpr std::size_t pivots_per_pass = 8;
using Multipliers = std::array<Complex, pivots_per_pass>;

/// Subtracts from `count` entries of `row` the multiples of the rows that start at `pivots`. A row has
/// `length` real parts and then as many imaginary ones.
BFKL_FOR_EACH_VECTOR_WIDTH
void subtract_rows(const Multipliers multipliers, const double* pivots, std::size_t length, std::size_t count,
                   double* row) {
#pragma omp simd
  for (std::size_t j = 0; j < count; ++j) {
    double x = row[j];
    double y = row[length + j];
#pragma GCC unroll 8
    for (std::size_t k = 0; k < pivots_per_pass; ++k) {
      const double u = pivots[2 * k * length + j];
      const double v = pivots[(2 * k + 1) * length + j];
      x -= multipliers[k].real() * u - multipliers[k].imag() * v;
      y -= multipliers[k].real() * v + multipliers[k].imag() * u;
    }
    row[j] = x;
    row[length + j] = y;
  }
}

}  // namespace

Resolvent::Resolvent(const ComplexMatrix& kernel, const ComplexVector& intervals, std::size_t lowest)
    : length_((kernel.size - lowest + pivots_per_pass - 1) / pivots_per_pass * pivots_per_pass),
      factors_(2 * length_ * length_) {
  const std::size_t size = kernel.size - lowest;
  const std::size_t top = kernel.size - 1;
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) {
      const Complex rung = times(intervals[top - i], kernel(top - i, top - j));
      if (std::abs(rung.real()) + std::abs(rung.imag()) > 1e-100) set(i, j, -rung);  // subnormals are slow
    }
    set(i, i, 1.0 + entry(i, i));
  }
  for (std::size_t from = 0; from < size; from += pivots_per_pass) {
    for (std::size_t row = from; row < size; ++row) {
      eliminate(row, from);
      if (row < from + pivots_per_pass) inverse_pivots_.push_back(1.0 / entry(row, row));
    }
  }
}

/// With the pivots of the pass that starts at `from`. The multipliers replace the entries that they clear.
void Resolvent::eliminate(std::size_t row, std::size_t from) {
  const std::size_t end = from + pivots_per_pass;
  Multipliers multipliers{};
  for (std::size_t k = from; k < end; ++k) {
    Complex left = entry(row, k);
    for (std::size_t pivot = from; pivot < std::min(k, row); ++pivot) {
      left -= times(multipliers[pivot - from], entry(pivot, k));
    }
    if (k < row) left = multipliers[k - from] = left * inverse_pivots_[k];
    set(row, k, left);
  }
  subtract_rows(multipliers, &factors_[place(from, end)], length_, length_ - end, &factors_[place(row, end)]);
}

bool Resolvent::converges() const {
  return std::ranges::all_of(inverse_pivots_, [](Complex pivot) { return pivot.real() > 0; });
}

ComplexVector Resolvent::apply(const ComplexVector& source, std::size_t lowest) const {
  const std::size_t top = source.size() - 1;
  const std::size_t count = source.size() - lowest;
  ComplexVector result(source.size());
  const auto remainder = [&](Complex value, std::size_t row, std::size_t from, std::size_t to) {
    for (std::size_t j = from; j < to; ++j) value -= times(entry(row, j), result[top - j]);
    return value;
  };
  for (std::size_t i = 0; i < count; ++i) result[top - i] = remainder(source[top - i], i, 0, i);
  for (std::size_t i = count; i-- > 0;) {
    result[top - i] = remainder(result[top - i], i, i + 1, count) * inverse_pivots_[i];
  }
  return result;
}

}  // namespace bfkl::solver
