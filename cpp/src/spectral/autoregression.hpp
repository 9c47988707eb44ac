// Between autoregressive coefficients and partial autocorrelations, by Levinson's recursion.
#pragma once

#include "tsdep/core.hpp"

namespace tsdep::detail {

// Raises the order of `ar` by one, given the next partial autocorrelation.
void extend_autoregression(std::vector<double>& ar, double partial);

// jacobian(i, j), if wanted, is the derivative of ar[i] by partials[j].
std::vector<double> ar_from_partials(View partials, Matrix* jacobian = nullptr);

// All lie in (-1, 1) exactly when the autoregression is stationary.
std::vector<double> partials_from_ar(View ar);
bool is_stationary(View ar);

// The partial autocorrelations at lags 1, 2, ... of the autocovariances at lags 0, 1, ...
std::vector<double> partials_from_autocovariances(View autocovariances);

// How far an automatic choice of the order looks, for a series of length n.
int default_max_order(std::size_t n);

}  // namespace tsdep::detail
