// The dense linear algebra of the solver. Eigen is slow to compile, so it stays behind this header.
#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <valarray>

namespace bfkl::solver {

using Complex = std::complex<double>;
using Vector = std::valarray<double>;
using ComplexVector = std::valarray<Complex>;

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

/// The largest real part of an eigenvalue.
double top_eigenvalue(const Matrix& matrix);

/// Factorises once, to solve for several right-hand sides.
class LinearSystem {
 public:
  explicit LinearSystem(const ComplexMatrix& matrix);
  ~LinearSystem();

  ComplexVector solve(const ComplexVector& right_side) const;

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

}  // namespace bfkl::solver
