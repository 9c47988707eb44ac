// Correlation matrices that a caller supplies.
#pragma once

#include "tsdep/core.hpp"

namespace tsdep::detail {

// Refuses all but a symmetric, positive semidefinite, size by size matrix with a unit diagonal.
void require_correlation_matrix(const Matrix& matrix, std::size_t size, const std::string& name);

// The symmetric square root.
Matrix correlation_root(const Matrix& matrix);

}  // namespace tsdep::detail
