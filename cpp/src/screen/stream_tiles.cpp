#include "screen/stream_tiles.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/fft.hpp"
#include "numerics/parallel.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kGroup = BlockCorrelator::kGroup, kTile = BlockCorrelator::kTile;

bool any_uneven(const std::vector<Side>& sides, std::size_t first, std::size_t count) {
  return std::any_of(sides.data() + std::min(first, sides.size()),
                     sides.data() + std::min(first + count, sides.size()),
                     [](const Side& side) { return !side.streams.activity.empty(); });
}

// One lane's near lags. Both point at lag 0.
void take_lane(const double* from, std::ptrdiff_t stride, int reach, double* to) {
  for (int lag = -reach; lag <= reach; ++lag) to[lag] = from[lag * stride];
}

}  // namespace

StreamSpectra::StreamSpectra(const std::vector<Side>& x, const std::vector<Side>& y,
                             const LagRange& longest)
    : length_(longest.count),
      bins_(round_up(fast_length(length_) / 2 + 1, kPanel)),
      uneven_(any_uneven(x, 0, x.size()) || any_uneven(y, 0, y.size())),
      near_(length_, longest.bandwidth - 1, Ends::zero),
      far_(length_, longest.max_lag, Ends::zero),
      x_(*this, BlockSpectra::Side::x, x),
      y_(*this, BlockSpectra::Side::y, y) {}

StreamSpectra::Block::Block(const StreamSpectra& owner, BlockSpectra::Side side,
                            const std::vector<Side>& series)
    : sides(series), periodograms(round_up(series.size(), kPanel) * kFeatureCount * owner.bins_) {
  std::vector<View> views(series.size());
  for (std::size_t feature = 0; feature < kFeatureCount; ++feature) {
    for (std::size_t i = 0; i < series.size(); ++i) {
      const std::vector<Stream>& streams = series[i].streams.features;
      views[i] = streams.empty() ? View() : View(streams[feature].values);
    }
    near_features.emplace_back(owner.near_, side, views);
    if (is_scanned(feature, feature)) far_features.emplace_back(owner.far_, side, views);
  }
  if (owner.uneven_) {
    const Values ones(owner.length_, 1.0);
    for (std::size_t i = 0; i < series.size(); ++i) {
      views[i] = series[i].streams.activity.empty() ? ones : series[i].streams.activity;
    }
    activity.emplace_back(owner.far_, side, views);
  }
  parallel_for(round_up(series.size(), kPanel), [&](std::size_t i) {
    double* row = periodograms.data() + i * kFeatureCount * owner.bins_;
    std::fill_n(row, kFeatureCount * owner.bins_, 0.0);
    if (i >= series.size()) return;
    for (const Stream& stream : series[i].streams.features) {
      std::copy(stream.spectrum.begin(), stream.spectrum.end(), row);
      row += owner.bins_;
    }
  });
}

StreamTiles::StreamTiles(const StreamSpectra& spectra, const LagShares& shares)
    : spectra_(spectra),
      shares_(shares),
      near_(spectra.near_),
      far_(spectra.far_),
      row_(far_.size() / kGroup) {}

void StreamTiles::find_factors(Tile tile, StreamProducts* out) {
  constexpr std::size_t kRows = kGroup * kFeatureCount, kColumns = kPanel * kFeatureCount;
  // Short stretches of all the rows stay in the first-level cache.
  constexpr std::size_t kStretch = 360;
  const std::size_t bins = spectra_.bins_;
  double factors[kRows * kColumns] = {};
  for (std::size_t first = 0; first < bins; first += kStretch) {
    add_dot_products(
        {spectra_.x_.periodograms.data() + tile.x * kRows * bins + first, kRows, bins},
        {spectra_.y_.periodograms.data() + tile.y * kColumns * bins + first, kColumns, bins},
        std::min(kStretch, bins - first), factors);
  }
  for (std::size_t i = 0; i < kRows; ++i) {
    for (std::size_t j = 0; j < kColumns; ++j) {
      out[i / kFeatureCount * kPanel + j / kFeatureCount]
          .bartlett_factors[pair_of(i % kFeatureCount, j % kFeatureCount)] =
          std::max(kLeastBartlettFactor, factors[i * kColumns + j]);
    }
  }
}

void StreamTiles::find_overlaps(std::size_t t, Tile tile) {
  uneven_[t] = any_uneven(spectra_.x_.sides, tile.x * kGroup, kGroup) ||
               any_uneven(spectra_.y_.sides, tile.y * kPanel, kPanel);
  if (uneven_[t])
    far_.multiply(spectra_.x_.activity[0], spectra_.y_.activity[0], {tile}, overlaps_[t]);
  for (std::size_t lane = 0; lane < kTile; ++lane) {
    StreamProducts& own = products_[t * kTile + lane];
    own.far_lags.clear();
    const bool even = !any_uneven(spectra_.x_.sides, tile.x * kGroup + lane / kPanel, 1) &&
                      !any_uneven(spectra_.y_.sides, tile.y * kPanel + lane % kPanel, 1);
    const auto write_even = [&](double* centre, std::ptrdiff_t stride, int reach) {
      for (int lag = -reach; lag <= reach; ++lag)
        centre[lag * stride] = static_cast<double>(spectra_.length_) - std::abs(lag);
    };
    if (!uneven_[t]) {
      write_even(own.overlaps(), 1, own.reach);
      continue;
    }
    double* centre = &overlaps_[t][spectra_.far_.max_lag() * kTile + lane];
    // Without rounding, so that a pair's bits do not depend on its neighbours.
    if (even) write_even(centre, kTile, static_cast<int>(spectra_.far_.max_lag()));
    take_lane(centre, kTile, own.reach, own.overlaps());
  }
}

// In the row of a tile that row_ holds. `overlaps` points at its lag 0, or is null if all is even.
void StreamTiles::find_far_lags(const double* overlaps, std::uint32_t pair,
                                StreamProducts* out) const {
  constexpr auto kRowStride = static_cast<std::ptrdiff_t>(kPanel),
                 kTileStride = static_cast<std::ptrdiff_t>(kTile);
  const auto last = static_cast<int>(spectra_.far_.max_lag());
  const double *products = row_.data() + last * kPanel, rows = spectra_.length_;
  double factors[kPanel], margins[2][kPanel];
  for (std::size_t lane = 0; lane < kPanel; ++lane)
    factors[lane] = out[lane].bartlett_factors[pair];
  for (int distance = out->reach + 1;; ++distance) {
    // Goes on to the next distance at which any pair may peak.
    distance = vectorized([=, &shares = shares_, &factors, &margins, from = distance](auto simd) {
      int at = from;
      for (; at <= last; ++at) {
        PackOf<decltype(simd)> most{};
        for (int side = 0; side < 2; ++side) {
          const int lag = side == 0 ? -at : at;
          for (std::size_t lane = 0; lane < kPanel; lane += simd.kLanes) {
            const auto overlap = overlaps == nullptr
                                     ? simd.broadcast(rows - at)
                                     : simd.load(overlaps + lag * kTileStride + lane);
            const auto margin = peak_margin(simd.load(products + lag * kRowStride + lane), overlap,
                                            simd.load(factors + lane), least_peak(shares, at));
            store(margins[side] + lane, margin);
            most = pack_max(margin, most);
          }
        }
        if (lane_max(most) > 0) break;
      }
      return at;
    });
    if (distance > last) return;
    for (std::size_t k = 0; k < 2 * kPanel; ++k) {
      const std::size_t lane = k % kPanel;
      if (!(margins[k / kPanel][lane] > 0)) continue;
      const int lag = k < kPanel ? -distance : distance;
      out[lane].far_lags.push_back(
          {pair, lag, (products + lag * kRowStride)[lane],
           overlaps == nullptr ? rows - distance : (overlaps + lag * kTileStride)[lane]});
    }
  }
}

void StreamTiles::scan(std::size_t t, Tile tile, std::size_t x_feature, std::size_t y_feature) {
  double* cross = far_.cross_spectra(spectra_.x_.far_features[x_feature],
                                     spectra_.y_.far_features[y_feature], {tile});
  const std::size_t last = spectra_.far_.max_lag(), pair = pair_of(x_feature, y_feature);
  for (std::size_t row = 0; cross != nullptr && row < kGroup; ++row) {
    spectra_.far_.invert_row(cross, row, kPanel, row_.data(), kPanel);
    StreamProducts* out = &products_[t * kTile + row * kPanel];
    for (std::size_t lane = 0; lane < kPanel; ++lane)
      take_lane(&row_[last * kPanel + lane], kPanel, out->reach, out[lane].near_lags(pair));
    find_far_lags(uneven_[t] ? &overlaps_[t][last * kTile + row * kPanel] : nullptr, pair, out);
  }
}

const std::vector<StreamProducts>& StreamTiles::multiply(const std::vector<Tile>& tiles) {
  const std::size_t reach = spectra_.near_.max_lag();
  const StreamSpectra::Block &x = spectra_.x_, &y = spectra_.y_;
  if (overlaps_.size() < tiles.size()) {
    products_.resize(tiles.size() * kTile, StreamProducts(reach));
    uneven_.resize(tiles.size());
    overlaps_.resize(tiles.size());
  }
  for (std::size_t t = 0; t < tiles.size(); ++t) find_factors(tiles[t], &products_[t * kTile]);
  for (std::size_t t = 0; t < tiles.size(); ++t) find_overlaps(t, tiles[t]);
  // The tiles share a panel of y, whose transforms stay in the cache for all of x's.
  for (const Feature b : {kShock, kSize}) {
    for (const Feature a : {kShock, kSize}) {
      for (std::size_t t = 0; t < tiles.size(); ++t) scan(t, tiles[t], a, b);
    }
  }
  for (std::size_t pair = 0; pair < kFeaturePairs; ++pair) {
    const std::size_t a = pair / kFeatureCount, b = pair % kFeatureCount;
    if (is_scanned(a, b)) continue;
    near_.multiply(x.near_features[a], y.near_features[b], tiles, lanes_);
    for (std::size_t t = 0; t < tiles.size(); ++t) {
      if (!TileMultiplier::holds(x.near_features[a], y.near_features[b], tiles[t])) continue;
      for (std::size_t lane = 0; lane < kTile; ++lane) {
        StreamProducts& own = products_[t * kTile + lane];
        take_lane(&lanes_[t * near_.size() + reach * kTile + lane], kTile, own.reach,
                  own.near_lags(pair));
      }
    }
  }
  return products_;
}

}  // namespace tsdep::detail
