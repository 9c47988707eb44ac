// Functions of a value as polynomials on the pieces of a FeatureMap. A matrix of them has a row for
// each function, with kTerms coefficients for each piece.
#pragma once

#include "series/features.hpp"

namespace tsdep::detail {

// For each piece, the sums of the powers 0..15 of its local variable, over n.
Matrix power_sums(View values, const FeatureMap& map);

// The mean products of the functions, over the values behind those sums.
Matrix covariance(const Matrix& features, const Matrix& sums);

Matrix polynomials_of(const FeatureMap& map);
// Makes the map's features the first rank() of these combinations of the functions.
void set_polynomials(const Matrix& features, const Matrix& combinations, FeatureMap& map);

}  // namespace tsdep::detail
