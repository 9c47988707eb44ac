// Powers and products of series, free of overflow and of cancellation against a large mean.
#pragma once

#include "numerics/buffer.hpp"
#include "series/checks.hpp"

namespace tsdep::detail {

// A series, and the power of two that brings its values near 1.
struct ScaledSeries {
  ScaledSeries() = default;
  ScaledSeries(View series, Scaling scaling);

  View values;
  int exponent = 0;
  double unit = 1;  // 2^-exponent
  double mean = 0;  // of the values times the unit
};

// Writes (unit x)^power, less a constant near its level.
void write_centred_power(const ScaledSeries& x, int power, double* out);

// Writes the product of two scaled series, less a constant near its level.
void write_centred_product(const ScaledSeries& x, const ScaledSeries& y, double* out);

// The sum over i of weights[i] (unit x_i)^power.
std::vector<double> combine_powers(const std::vector<ScaledSeries>& series, View weights,
                                   int power);

}  // namespace tsdep::detail
