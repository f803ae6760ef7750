#include "solver/linear_algebra.hpp"

#include <Eigen/Core>

namespace bfkl::solver {
namespace {

template <class Number>
auto view(const SquareMatrix<Number>& matrix) {
  const auto size = static_cast<Eigen::Index>(matrix.size);
  using RowByRow = Eigen::Matrix<Number, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  return Eigen::Map<const RowByRow>(&matrix.entries[0], size, size);
}

template <class Number>
auto view(const std::valarray<Number>& vector) {
  return Eigen::Map<const Eigen::VectorX<Number>>(&vector[0], static_cast<Eigen::Index>(vector.size()));
}

template <class Number>
auto writable_view(std::valarray<Number>& vector) {
  return Eigen::Map<Eigen::VectorX<Number>>(&vector[0], static_cast<Eigen::Index>(vector.size()));
}

}  // namespace

double dot(const Vector& left, const Vector& right) {
  return view(left).dot(view(right));
}

Vector product(const Matrix& matrix, const Vector& column) {
  Vector result(matrix.size);
  writable_view(result).noalias() = view(matrix) * view(column);
  return result;
}

Vector product(const Vector& row, const Matrix& matrix) {
  Vector result(matrix.size);
  writable_view(result).noalias() = view(matrix).transpose() * view(row);
  return result;
}

ComplexVector product(const ComplexMatrix& matrix, const ComplexVector& column) {
  ComplexVector result(matrix.size);
  writable_view(result).noalias() = view(matrix) * view(column);
  return result;
}

}  // namespace bfkl::solver
