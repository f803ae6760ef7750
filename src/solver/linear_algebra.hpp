// The dense linear algebra of the solver. Eigen is slow to compile, so it stays behind this header.
#pragma once

#include <complex>
#include <cstddef>
#include <valarray>

namespace bfkl::solver {

using Complex = std::complex<double>;
using Vector = std::valarray<double>;
using ComplexVector = std::valarray<Complex>;

/// The product without the test for NaN that slows the operator.
inline Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// Square, and stored row by row.
template <class Number>
struct SquareMatrix {
  std::size_t size = 0;
  std::valarray<Number> entries;

  explicit SquareMatrix(std::size_t rows = 0) : size(rows), entries(rows * rows) {}

  Number& operator()(std::size_t row, std::size_t column) { return entries[row * size + column]; }
  const Number& operator()(std::size_t row, std::size_t column) const { return entries[row * size + column]; }
};

using Matrix = SquareMatrix<double>;
using ComplexMatrix = SquareMatrix<Complex>;

double dot(const Vector& left, const Vector& right);
Vector product(const Matrix& matrix, const Vector& column);
Vector product(const Vector& row, const Matrix& matrix);
ComplexVector product(const ComplexMatrix& matrix, const ComplexVector& column);

}  // namespace bfkl::solver
