// Residuals of a least-squares autoregression, after a fractional difference if one is asked for.
#pragma once

#include "numerics/buffer.hpp"
#include "tsdep/prewhitening.hpp"

namespace tsdep::detail {

// How many residuals each series loses at its start. Refuses orders that n cannot support.
std::size_t dropped_residuals(const Prewhitening& prewhitening, std::size_t n);

struct Residuals {
  Buffer values;  // the first n - dropped_residuals(), with mean 0 and variance 1
  Filter filter;
};

// `side` is 0 for x and 1 for y. The residuals depend on the other series only through its order.
Residuals prewhiten(View x, const Prewhitening& prewhitening, int side, const std::string& name,
                    Warnings& warnings);

}  // namespace tsdep::detail
