// Lag windows.
#pragma once

namespace tsdep {

enum class Kernel { bartlett, tukey, parzen, daniell, quadratic_spectral, truncated };

// K(z), with K(0) = 1.
double kernel_weight(Kernel kernel, double z);

// Whether K(z) = 0 for |z| > 1. The other kernels give weight to every lag.
bool has_compact_support(Kernel kernel);

// The integrals of K^2 and of K^4 over the real line.
double kernel_square_integral(Kernel kernel);
double kernel_fourth_integral(Kernel kernel);

}  // namespace tsdep
