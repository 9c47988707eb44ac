// Lagged products of two series: c(j) = sum_t x[t + j] y[t].
#pragma once

#include <algorithm>
#include <cstddef>

#include "numerics/buffer.hpp"

namespace tsdep::detail {

// What lies beyond the ends of a series.
enum class Ends { zero, circular };

// c(-max_lag) .. c(max_lag), by direct sums, short FFTs or one long FFT, whichever is cheapest.
// Both series are first raised to the power 1, 2 or 4.
std::vector<double> cross_products(View x, View y, std::size_t max_lag, Ends ends, int power = 1);

// The same for each of x against each of y, row by row, with zeros beyond the ends. Each series is
// transformed once. The products with an empty one are empty.
std::vector<std::vector<double>> all_cross_products(const std::vector<View>& x,
                                                    const std::vector<View>& y,
                                                    std::size_t max_lag);

// c(0) .. c(last_lag) of a series with itself, by direct sums.
std::vector<double> lagged_products(View x, std::size_t last_lag);

// sum_k taps[k] x[(t + k) mod n] for each t, with at most n taps.
std::vector<double> circular_filter(View x, View taps);

// Calls copy(from, to, count) for the stretches of the window [start, start + length) that lie in
// the series or wrap around into it, and blank(to, count) for the others.
template <class Copy, class Blank>
void visit_window(std::ptrdiff_t start, std::size_t length, std::size_t n, Ends ends,
                  const Copy& copy, const Blank& blank) {
  const auto size = static_cast<std::ptrdiff_t>(n);
  for (std::size_t done = 0; done < length;) {
    std::ptrdiff_t at = start + static_cast<std::ptrdiff_t>(done);
    if (ends == Ends::circular) at = (at % size + size) % size;
    std::size_t count = length - done;
    if (at < size) count = std::min<std::size_t>(count, at < 0 ? -at : size - at);
    if (at < 0 || at >= size) {
      blank(done, count);
    } else {
      copy(static_cast<std::size_t>(at), done, count);
    }
    done += count;
  }
}

// out = a * conj(b), or out += that, for `count` complex numbers.
void multiply_conjugate(const Buffer& a, const Buffer& b, Buffer& out, std::size_t count,
                        bool accumulate = false);

}  // namespace tsdep::detail
