// The least-squares polynomial in time.
#pragma once

#include <cstddef>

namespace tsdep::detail {

// Subtracts it from a series of mean zero.
void remove_polynomial(double* series, std::size_t n, int degree);

}  // namespace tsdep::detail
