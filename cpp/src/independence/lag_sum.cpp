#include "independence/lag_sum.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/require.hpp"
#include "numerics/vector_math.hpp"
#include "spectral/bandwidth.hpp"

namespace tsdep::detail {

std::size_t choose_max_lag(std::optional<int> given, std::size_t n) {
  if (!given) return static_cast<std::size_t>(choose_bandwidth(std::nullopt, n, 0.2));
  require(*given >= 0 && static_cast<std::size_t>(*given) < n, "max_lag is ", *given,
          "; give a number from 0 to ", n - 1, ", below the number of observations");
  return *given;
}

LagSum LagSum::flat(std::size_t n, std::size_t last, Direction direction) {
  LagSum lags;
  lags.n = n;
  lags.bandwidth = lags.max_lag = last;
  lags.first_lag = direction == Direction::y_leads ? 1 : -static_cast<int>(last);
  lags.weights.assign(direction == Direction::both ? 2 * last + 1 : last, 1.0);
  return lags;
}

LagSum LagSum::kernel_weighted(std::size_t n, const HongTestOptions& options) {
  const double bandwidth = choose_bandwidth(options.bandwidth, n, 0.2);
  LagSum lags = flat(n, last_weighted_lag(options.kernel, bandwidth, n), options.direction);
  lags.bandwidth = bandwidth;
  for (std::size_t i = 0; i < lags.weights.size(); ++i) {
    lags.weights[i] = square(kernel_weight(options.kernel, lags.lag(i) / bandwidth));
  }
  require(sum(lags.weights) > 1e-20, "bandwidth is ", bandwidth,
          ", which gives no weight to any lag on one side; give at least 2");
  return lags;
}

void LagSum::to_squares(const double* products, double* squares) const {
  const double* first = products + max_lag + first_lag;
  const double scale = 1.0 / n;
  double window = span > 0 ? sum({first, span}) : 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const double value = window + first[i + span];
    squares[i] = centred ? value * value / overlap(i) : value * value * scale;
    if (span > 0) window = value - first[i];
  }
}

double LagSum::statistic(double sum, double trace, double square_trace) const {
  return (sum - centre * trace) / (spread * std::sqrt(square_trace));
}

int LagSum::contributions(const double* squares, const double* products, double trace,
                          double square_trace, double* out) const {
  if (span > 0) {
    // A window's square is shared out among its lags, in proportion to their correlations.
    std::fill_n(out, contribution_count(), 0.0);
    for (std::size_t i = 0; i < weights.size(); ++i) {
      const double window = sum({products + i, span + 1}) / n;
      for (std::size_t k = i; k <= i + span; ++k) out[k] += window * products[k];
    }
  } else {
    const double scale = 1 / (spread * std::sqrt(square_trace));
    for (std::size_t i = 0; i < weights.size(); ++i) {
      const double expected = lag_centres.empty() ? 0 : lag_centres[i] * trace;
      out[i] = weights[i] * (squares[i] - expected) * scale;
    }
  }
  return lag(std::max_element(out, out + contribution_count()) - out);
}

}  // namespace tsdep::detail
