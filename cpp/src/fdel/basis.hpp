// Linear algebra on equations. In this folder a Matrix of equations has a row for each equation
// and a column for each ordinate, so that every sum runs along contiguous memory.
#pragma once

#include "numerics/require.hpp"
#include "tsdep/core.hpp"

namespace tsdep::fdel::internal {

using namespace detail;
using Vector = std::vector<double>;

struct Basis {
  Matrix rows;       // orthonormal
  Matrix transform;  // rows = transform * z
};

// Leaves out the rows of z that the others explain up to this share of their length.
Basis orthonormal_basis(Matrix z, double tolerance);

// A power of two that brings the largest of the values near 1; NaN if one is not finite.
double unit_scale(View values);

// z z'
Matrix gram(const Matrix& z);

// An inverse of a Gram matrix that ignores the directions in which it is singular.
Matrix generalized_inverse(const Matrix& gram);

Matrix transposed(const Matrix& a);
Vector times(const Matrix& a, View x);
Vector transposed_times(const Matrix& a, View x);
// a m a'
Matrix sandwich(const Matrix& a, const Matrix& m);

}  // namespace tsdep::fdel::internal
