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

void copy_middle(const Values& all, int reach, double* centre) {
  std::copy_n(all.data() + all.size() / 2 - reach, 2 * reach + 1, centre - reach);
}

void find_far_lags(const Values& all, const Values& overlaps, const LagShares& shares,
                   std::uint32_t pair, StreamProducts& products) {
  const auto last = static_cast<int>(all.size() / 2);
  for (int distance = products.reach + 1; distance <= last; ++distance) {
    for (const int lag : {-distance, distance}) {
      const double product = all[last + lag], overlap = overlaps[last + lag];
      if (peak_margin(product, overlap, products.bartlett_factors[pair], least_peak(shares, lag)) >
          0) {
        products.far_lags.push_back({pair, lag, product, overlap});
      }
    }
  }
}

}  // namespace

double correlation_of(double product, double overlap) {
  return overlap < kLeastOverlap ? 0 : std::clamp(product / overlap, -1.0, 1.0);
}

StreamProducts multiply_unscanned(const Streams& x, const Streams& y, const LagRange& range) {
  StreamProducts products(range.bandwidth - 1);
  const auto multiply = [&](std::size_t pair) {
    const std::size_t a = pair / kFeatureCount, b = pair % kFeatureCount;
    const Stream &u = x.features[a], &v = y.features[b];
    if (!u.varies || !v.varies) return;
    products.bartlett_factors[pair] = std::max(
        kLeastBartlettFactor, dot(u.spectrum.data(), v.spectrum.data(), u.spectrum.size()));
    if (is_scanned(a, b)) return;
    copy_middle(cross_products(u.values, v.values, products.reach, Ends::zero), products.reach,
                products.near_lags(pair));
  };
  parallel_for(kFeaturePairs, multiply, range.count >= kShortestParallel);
  return products;
}

Values multiply_scanned(const Streams& x, const Streams& y, const LagRange& range,
                        const LagShares& shares, StreamProducts& products) {
  const auto scanned = [](const Streams& streams) {
    return std::vector<View>{streams.features[kShock].values, streams.features[kSize].values};
  };
  const Values overlaps = overlaps_of(x, y, range.max_lag);
  std::vector<Values> scans = all_cross_products(scanned(x), scanned(y), range.max_lag);
  copy_middle(overlaps, products.reach, products.overlaps());
  for (std::size_t i = 0; i < scans.size(); ++i) {
    if (scans[i].empty()) continue;
    const std::size_t pair = pair_of(i / 2, i % 2);
    copy_middle(scans[i], products.reach, products.near_lags(pair));
    find_far_lags(scans[i], overlaps, shares, pair, products);
  }
  for (std::size_t i = 0; i < overlaps.size(); ++i)
    scans[0][i] = correlation_of(scans[0][i], overlaps[i]);
  return std::move(scans[0]);
}

}  // namespace tsdep::detail
