// The dense linear algebra that the methods need. Eigen stays behind this header, so that it is
// compiled once, and for one instruction set.
#pragma once

#include <complex>
#include <optional>

#include "tsdep/core.hpp"

namespace tsdep::detail {

// Solves a x = b for a symmetric positive definite `a`. Empty where it is not positive definite.
std::optional<std::vector<double>> solve_positive_definite(const Matrix& a, View b);

// Empty where `a`, scaled to a unit diagonal, is singular to working precision.
std::optional<Matrix> invert_positive_definite(const Matrix& a);

struct Eigensystem {
  std::vector<double> values;  // largest first
  Matrix vectors;              // row i belongs to values[i]
};

Eigensystem symmetric_eigensystem(const Matrix& a);
std::vector<double> symmetric_eigenvalues(const Matrix& a);

// The roots of z^p - c[0] z^(p-1) - ... - c[p-1].
std::vector<std::complex<double>> characteristic_roots(View c);

std::string eigen_version_text();

}  // namespace tsdep::detail
