#include "solver/linear_algebra.hpp"

#include <Eigen/Core>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <stdexcept>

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

double top_eigenvalue(const Matrix& matrix) {
  const Eigen::EigenSolver<Eigen::MatrixXd> spectrum(Eigen::MatrixXd(view(matrix)), false);
  if (spectrum.info() != Eigen::Success) throw std::runtime_error("the solver's spectrum did not converge");
  return spectrum.eigenvalues().real().maxCoeff();
}

struct LinearSystem::Factors {
  Eigen::PartialPivLU<Eigen::MatrixXcd> lu;
};

LinearSystem::LinearSystem(const ComplexMatrix& matrix) : factors_(std::make_unique<Factors>()) {
  factors_->lu.compute(view(matrix));
}

LinearSystem::~LinearSystem() = default;

ComplexVector LinearSystem::solve(const ComplexVector& right_side) const {
  ComplexVector result(right_side.size());
  writable_view(result) = factors_->lu.solve(view(right_side));
  return result;
}

}  // namespace bfkl::solver
