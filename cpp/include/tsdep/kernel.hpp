/// \file
/// Lag windows.
#pragma once

namespace tsdep {

/// A window K(z), for z the lag over the bandwidth.
enum class Kernel {
  bartlett,            ///< A straight line from 1 at z = 0 to 0 at z = 1.
  tukey,               ///< `(1 + cos(pi z)) / 2`, up to z = 1.
  parzen,              ///< A cubic spline that reaches 0 at z = 1.
  daniell,             ///< `sin(pi z) / (pi z)`, at every lag.
  quadratic_spectral,  ///< `3 (sin(a) / a - cos(a)) / a^2` with `a = 6 pi z / 5`, at every lag.
  truncated,           ///< 1, up to and including z = 1.
};

/// K(z), which is even, with K(0) = 1.
double kernel_weight(Kernel kernel, double z);

/// Whether K is 0 beyond z = 1. The other kernels give weight to every lag.
bool has_compact_support(Kernel kernel);

/// The integral of `K^2` over the real line.
double kernel_square_integral(Kernel kernel);

/// The integral of `K^4` over the real line.
double kernel_fourth_integral(Kernel kernel);

}  // namespace tsdep
