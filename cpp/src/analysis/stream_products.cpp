#include "analysis/stream_products.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/cross_products.hpp"
#include "numerics/parallel.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kShortestParallel = 1 << 13;

Values overlaps_of(const Streams& x, const Streams& y, std::size_t max_lag) {
  if (!x.activity.empty() && !y.activity.empty()) {
    return cross_products(x.activity, y.activity, max_lag, Ends::zero);
  }
  // Against a series that is always active, each further lag loses one row of the other.
  const Values& uneven = x.activity.empty() ? y.activity : x.activity;
  const std::size_t n = x.features[kShock].values.size();
  Values overlaps(2 * max_lag + 1, uneven.empty() ? n : sum(uneven));
  for (std::size_t lag = 1; lag <= max_lag; ++lag) {
    const double early = uneven.empty() ? 1 : uneven[lag - 1],
                 late = uneven.empty() ? 1 : uneven[n - lag];
    overlaps[max_lag + lag] = overlaps[max_lag + lag - 1] - (y.activity.empty() ? early : late);
    overlaps[max_lag - lag] = overlaps[max_lag - lag + 1] - (y.activity.empty() ? late : early);
  }
  return overlaps;
}

Values middle_of(const Values& all, std::size_t reach) {
  const double* centre = all.data() + all.size() / 2;
  return {centre - reach, centre + reach + 1};
}

void find_far_lags(const Values& all, const Values& overlaps, const LagShares& shares,
                   LagProducts& products) {
  const auto last = static_cast<int>(all.size() / 2);
  for (auto distance = static_cast<int>(products.near_lags.size() / 2) + 1; distance <= last;
       ++distance) {
    for (const int lag : {-distance, distance}) {
      const double product = all[last + lag], overlap = overlaps[last + lag];
      if (peak_margin(product, overlap, products.bartlett_factor, least_peak(shares, lag)) > 0) {
        products.far_lags.push_back({lag, product, overlap});
      }
    }
  }
}

}  // namespace

double correlation_of(double product, double overlap) {
  return overlap < kLeastOverlap ? 0 : std::clamp(product / overlap, -1.0, 1.0);
}

StreamProducts multiply_streams(const Streams& x, const Streams& y, const LagRange& range,
                                const LagShares& shares, Values& correlations) {
  const std::size_t reach = range.bandwidth - 1, n = x.features[kShock].values.size();
  const Values overlaps = overlaps_of(x, y, range.max_lag);
  StreamProducts products{middle_of(overlaps, reach), {}};
  const auto scanned = [](const Streams& streams) {
    return std::vector<View>{streams.features[kShock].values, streams.features[kSize].values};
  };
  const std::vector<Values> scans = all_cross_products(scanned(x), scanned(y), range.max_lag);
  const auto multiply = [&](std::size_t i) {
    const std::size_t a = i / kFeatureCount, b = i % kFeatureCount;
    const Stream &u = x.features[a], &v = y.features[b];
    if (u.empty() || v.empty()) return;
    LagProducts& own = products.of(a, b);
    own.bartlett_factor = std::max(kLeastBartlettFactor,
                                   dot(u.spectrum.data(), v.spectrum.data(), u.spectrum.size()));
    if (!is_scanned(a, b)) {
      own.near_lags = cross_products(u.values, v.values, reach, Ends::zero);
      return;
    }
    own.near_lags = middle_of(scans[2 * a + b], reach);
    find_far_lags(scans[2 * a + b], overlaps, shares, own);
  };
  parallel_for(products.pairs.size(), multiply, n >= kShortestParallel);
  correlations.resize(overlaps.size());
  for (std::size_t i = 0; i < overlaps.size(); ++i)
    correlations[i] = correlation_of(scans[0][i], overlaps[i]);
  return products;
}

}  // namespace tsdep::detail
