#include "numerics/linear_algebra.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

#include "numerics/require.hpp"

namespace tsdep::detail {
namespace {

// For symmetric matrices the storage order does not matter.
Eigen::Map<const Eigen::MatrixXd> symmetric(const Matrix& a) {
  return {a.values.data(), static_cast<Eigen::Index>(a.rows), static_cast<Eigen::Index>(a.rows)};
}

Eigensystem decompose(const Matrix& a, bool with_vectors) {
  Eigensystem result;
  const std::size_t size = a.rows;
  if (size == 0) return result;
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(
      symmetric(a), with_vectors ? Eigen::ComputeEigenvectors : Eigen::EigenvaluesOnly);
  const double* values = solver.eigenvalues().data();
  result.values.assign(std::make_reverse_iterator(values + size),
                       std::make_reverse_iterator(values));
  if (!with_vectors) return result;
  result.vectors = Matrix(size, size);
  for (std::size_t i = 0; i < size; ++i) {
    std::copy_n(solver.eigenvectors().data() + (size - 1 - i) * size, size, result.vectors.row(i));
  }
  return result;
}

}  // namespace

std::optional<std::vector<double>> solve_positive_definite(const Matrix& a, View b) {
  const Eigen::LLT<Eigen::MatrixXd> factor(symmetric(a));
  if (factor.info() != Eigen::Success) return std::nullopt;
  std::vector<double> x(b.begin(), b.end());
  Eigen::Map<Eigen::VectorXd> solution(x.data(), static_cast<Eigen::Index>(x.size()));
  factor.solveInPlace(solution);
  if (!solution.allFinite()) return std::nullopt;
  return x;
}

std::optional<Matrix> invert_positive_definite(const Matrix& a) {
  const std::size_t size = a.rows;
  std::vector<double> scale(size);
  for (std::size_t i = 0; i < size; ++i) {
    if (!(a(i, i) > 0) || !std::isfinite(a(i, i))) return std::nullopt;
    scale[i] = 1 / std::sqrt(a(i, i));
  }
  Matrix scaled(size, size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) scaled(i, j) = a(i, j) * scale[i] * scale[j];
  }
  const Eigen::LLT<Eigen::MatrixXd> factor(symmetric(scaled));
  if (factor.info() != Eigen::Success) return std::nullopt;
  Matrix inverse(size, size);
  std::vector<double> column(size);
  for (std::size_t i = 0; i < size; ++i) {
    std::fill(column.begin(), column.end(), 0.0);
    column[i] = 1;
    Eigen::Map<Eigen::VectorXd> solution(column.data(), static_cast<Eigen::Index>(size));
    factor.solveInPlace(solution);
    if (!(column[i] < 1e12)) return std::nullopt;
    for (std::size_t j = i; j < size; ++j) {
      inverse(i, j) = inverse(j, i) = column[j] * scale[i] * scale[j];
    }
  }
  return inverse;
}

Eigensystem symmetric_eigensystem(const Matrix& a) { return decompose(a, true); }

std::vector<double> symmetric_eigenvalues(const Matrix& a) { return decompose(a, false).values; }

std::vector<std::complex<double>> characteristic_roots(View c) {
  const auto order = static_cast<Eigen::Index>(c.size());
  if (order == 0) return {};
  Eigen::MatrixXd companion = Eigen::MatrixXd::Zero(order, order);
  for (Eigen::Index i = 0; i < order; ++i) {
    companion(0, i) = c[i];
    if (i > 0) companion(i, i - 1) = 1;
  }
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(companion, false);
  return {solver.eigenvalues().data(), solver.eigenvalues().data() + order};
}

std::string eigen_version_text() {
  return text(EIGEN_WORLD_VERSION, '.', EIGEN_MAJOR_VERSION, '.', EIGEN_MINOR_VERSION);
}

}  // namespace tsdep::detail
