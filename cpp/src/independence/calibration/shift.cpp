#include "independence/calibration/shift.hpp"

#include <algorithm>

#include "independence/feature_correlations.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// The circular square at each of the n lags. The rank is a valid p-value for any statistic that
// treats all shifts alike, so the faintest pairs of features are left out: so few in a short series
// that the rank stays as it is.
std::vector<double> circular_squares(const Design& design, const Prepared& x, const Prepared& y) {
  const std::size_t n = design.n;
  std::vector<double> squares(n);
  const double tolerance = std::min(1e-3, 1e-7 * n);
  for_each_feature_pair(x, y, Ends::circular, tolerance, [&](const FeaturePair& pair) {
    vectorized([=, c = pair.products, out = squares.data(), span = design.span] {
      if (span == 0) {
        for (std::size_t j = 0; j < n; ++j) out[j] += c[j] * c[j];
        return;
      }
      double window = 0;
      for (std::size_t k = 0; k < span; ++k) window += c[k % n];
      for (std::size_t j = 0; j < n; ++j) {
        window += c[(j + span) % n];
        out[j] += window * window;
        window -= c[j];
      }
    });
  });
  return squares;
}

}  // namespace

std::size_t shift_rank(const Design& design, const Prepared& x, const Prepared& y) {
  const std::size_t n = design.n;
  const std::vector<double>& own =
      design.circular_weights.empty() ? design.weights : design.circular_weights;
  std::vector<double> weights(std::min(n, design.weights.size()));
  for (std::size_t i = 0; i < design.weights.size(); ++i) {
    weights[i % n] += own[i];
  }
  const std::vector<double> sums = circular_filter(circular_squares(design, x, y), weights);
  const double observed = sums[(design.first_lag + static_cast<std::ptrdiff_t>(n)) % n];
  // Ties count against rejection, also when rounding has split them.
  const double threshold = observed - 1e-11 * *std::max_element(sums.begin(), sums.end());
  return std::count_if(sums.begin(), sums.end(), [=](double value) { return value >= threshold; });
}

std::size_t shift_floor(const LagSum& lags, int lag) {
  const std::vector<double>& own =
      lags.circular_weights.empty() ? lags.weights : lags.circular_weights;
  std::vector<double> weights(std::min(lags.n, lags.contribution_count()));
  for (std::size_t i = 0; i < own.size(); ++i) {
    for (std::size_t k = i; k <= i + lags.span; ++k) weights[k % lags.n] += own[i];
  }
  const int last = static_cast<int>(lags.contribution_count()) - 1;
  const double held = weights[std::clamp(lag - lags.first_lag, 0, last) % lags.n] * (1 - 1e-12);
  return std::count_if(weights.begin(), weights.end(), [=](double w) { return w >= held; });
}

}  // namespace tsdep::detail
