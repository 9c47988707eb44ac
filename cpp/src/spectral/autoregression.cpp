#include "spectral/autoregression.hpp"

#include <algorithm>
#include <cmath>

namespace tsdep::detail {

void extend_autoregression(std::vector<double>& ar, double partial) {
  const std::size_t order = ar.size();
  for (std::size_t i = 0; 2 * i < order; ++i) {
    const double front = ar[i], back = ar[order - 1 - i];
    ar[i] = front - partial * back;
    ar[order - 1 - i] = back - partial * front;
  }
  ar.push_back(partial);
}

std::vector<double> ar_from_partials(View partials, Matrix* jacobian) {
  const std::size_t order = partials.size();
  std::vector<double> ar;
  ar.reserve(order);
  if (jacobian != nullptr) *jacobian = Matrix(order, order);
  for (std::size_t k = 0; k < order; ++k) {
    if (jacobian != nullptr) {
      Matrix& d = *jacobian;
      for (std::size_t i = 0; 2 * i < k; ++i) {
        for (std::size_t j = 0; j < k; ++j) {
          const double front = d(i, j), back = d(k - 1 - i, j);
          d(i, j) = front - partials[k] * back;
          d(k - 1 - i, j) = back - partials[k] * front;
        }
      }
      for (std::size_t i = 0; i < k; ++i) d(i, k) = -ar[k - 1 - i];
      d(k, k) = 1;
    }
    extend_autoregression(ar, partials[k]);
  }
  return ar;
}

std::vector<double> partials_from_ar(View ar) {
  std::vector<double> work(ar.begin(), ar.end());
  for (std::size_t k = work.size(); k-- > 0;) {
    const double partial = work[k], shrink = 1 - partial * partial;
    for (std::size_t i = 0; 2 * i < k; ++i) {
      const double front = work[i], back = work[k - 1 - i];
      work[i] = (front + partial * back) / shrink;
      work[k - 1 - i] = (back + partial * front) / shrink;
    }
  }
  return work;
}

bool is_stationary(View ar) {
  const std::vector<double> partials = partials_from_ar(ar);
  return std::all_of(partials.begin(), partials.end(), [](double k) { return std::abs(k) < 1; });
}

std::vector<double> partials_from_autocovariances(View autocovariances) {
  std::vector<double> ar, partials;
  double variance = autocovariances[0];
  for (std::size_t k = 1; k < autocovariances.size(); ++k) {
    double innovation = autocovariances[k];
    for (std::size_t i = 0; i + 1 < k; ++i) innovation -= ar[i] * autocovariances[k - 1 - i];
    // Rounding can push a nearly singular sequence past 1.
    const double partial = std::clamp(innovation / variance, -1 + 1e-9, 1 - 1e-9);
    partials.push_back(std::isfinite(partial) ? partial : 0);
    extend_autoregression(ar, partials.back());
    variance *= 1 - partials.back() * partials.back();
  }
  return partials;
}

int default_max_order(std::size_t n) {
  return static_cast<int>(std::min({40.0, 10 * std::log10(n), n / 4.0 - 2}));
}

}  // namespace tsdep::detail
