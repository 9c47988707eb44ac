// Summaries of a series in which NaN marks a value that is missing or left out.
#pragma once

#include <array>
#include <cmath>

#include "tsdep/core.hpp"

namespace tsdep::detail {

using Values = std::vector<double>;

inline bool is_observed(double value) { return !std::isnan(value); }

// The values that are there, in order.
Values observed_values(View x);
Values zero_filled(View x);
std::vector<std::size_t> gaps_of(View x);
Values sizes_of(View x);

struct Spread {
  std::size_t count = 0;
  double mean = 0;
  double variance = 0;  // with divisor count
};

Spread spread_of(View x);

// To mean 0, and to variance 1 unless it is 0. Returns the spread that it had.
Spread rescale(Values& x);

// The same for values of a known spread.
void rescale(Values& x, const Spread& spread);

// The mean absolute value.
double mean_size(View x);

// Limits each value to the range, and leaves NaN.
void clip(Values& x, double low, double high);

// Pulls in the values that lie beyond the central 98% by more than its width, as typing errors do.
void clip_gross_errors(Values& x);

// The mean of each whole block of rows.
Values block_means(View x, std::size_t block);

// e[t] = e[t - 1] + rate (x[t] - e[t - 1]), from `start`. It stands still across a gap.
Values exponential_average(View x, double rate, double start);

// Four of those at once, which cost as little as one, over one stretch of a series after another.
struct RunningAverages {
  static constexpr std::size_t kCount = 4;

  // Writes average k as it stands before each x[t] to out[k * stride + t].
  void advance(View x, double* out, std::size_t stride);

  std::array<double, kCount> rates, values;
};

}  // namespace tsdep::detail
