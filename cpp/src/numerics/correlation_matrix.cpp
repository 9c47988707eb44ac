#include "numerics/correlation_matrix.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/linear_algebra.hpp"
#include "numerics/require.hpp"

namespace tsdep::detail {

void require_correlation_matrix(const Matrix& matrix, std::size_t size, const std::string& name) {
  constexpr double kRounding = 1e-12;
  require(matrix.rows == size && matrix.cols == size && matrix.values.size() == size * size, name,
          " is ", matrix.rows, " by ", matrix.cols, "; give a ", size, " by ", size, " matrix");
  for (std::size_t i = 0; i < size; ++i) {
    require(std::abs(matrix(i, i) - 1) <= kRounding, name, " has ", matrix(i, i),
            " on its diagonal; give a correlation matrix, with ones there");
    for (std::size_t j = 0; j < i; ++j) {
      require(std::abs(matrix(i, j)) <= 1 + kRounding, name, " holds ", matrix(i, j),
              "; give correlations, from -1 to 1");
      require(std::abs(matrix(i, j) - matrix(j, i)) <= kRounding, name, " has ", matrix(i, j),
              " at (", i, ", ", j, ") but ", matrix(j, i), " opposite; give a symmetric matrix");
    }
  }
  const double least = symmetric_eigenvalues(matrix).back();
  require(least >= -kRounding * size, name, " has the negative eigenvalue ", least,
          ", so no variables have these correlations; give a positive semidefinite matrix");
}

Matrix correlation_root(const Matrix& matrix) {
  const Eigensystem eigen = symmetric_eigensystem(matrix);
  Matrix root(matrix.rows, matrix.cols);
  for (std::size_t k = 0; k < matrix.rows; ++k) {
    const double scale = std::sqrt(std::max(eigen.values[k], 0.0));
    for (std::size_t i = 0; i < matrix.rows; ++i) {
      for (std::size_t j = 0; j < matrix.cols; ++j) {
        root(i, j) += scale * eigen.vectors(k, i) * eigen.vectors(k, j);
      }
    }
  }
  return root;
}

}  // namespace tsdep::detail
