#include <algorithm>

#include "independence/calibrate.hpp"
#include "independence/feature_correlations.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// The circular energy at each of the n lags. The rank is a valid p-value for any statistic that
// treats all shifts alike, so the faintest pairs of features are left out: so few in a short series
// that the rank stays as it is.
std::vector<double> circular_energies(const Design& design, const Prepared& x, const Prepared& y) {
  const std::size_t n = design.n;
  std::vector<double> energies(n);
  const double tolerance = std::min(1e-3, 1e-7 * n);
  for_each_feature_pair(x, y, Ends::circular, tolerance, [&](const FeaturePair& pair) {
    vectorized([=, c = pair.products, out = energies.data(), span = design.span] {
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
  return energies;
}

}  // namespace

std::size_t shift_rank(const Design& design, const Prepared& x, const Prepared& y) {
  const std::size_t n = design.n;
  // On a circle every lag has n pairs, so Haugh's correction for short overlaps falls away.
  std::vector<double> weights(std::min(n, design.weights.size()));
  for (std::size_t i = 0; i < design.weights.size(); ++i) {
    weights[i % n] += design.test == Design::Test::haugh ? 1 : design.weights[i];
  }
  const std::vector<double> sums = circular_filter(circular_energies(design, x, y), weights);
  const double observed = sums[(design.first_lag + static_cast<std::ptrdiff_t>(n)) % n];
  // Ties count against rejection, also when rounding has split them.
  const double bar = observed - 1e-11 * *std::max_element(sums.begin(), sums.end());
  return std::count_if(sums.begin(), sums.end(), [=](double value) { return value >= bar; });
}

}  // namespace tsdep::detail
