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
  return std::any_of(sides.data() + first, sides.data() + std::min(first + count, sides.size()),
                     [](const Side& side) { return !side.streams.activity.empty(); });
}

// One lane of a tile, from -reach to reach.
void take_lane(const double* centre, std::size_t reach, Values& out) {
  out.resize(2 * reach + 1);
  const double* from = centre - reach * kTile;
  for (std::size_t i = 0; i < out.size(); ++i) out[i] = from[i * kTile];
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
      overlaps_(far_.size()) {}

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
          .of(i % kFeatureCount, j % kFeatureCount)
          .bartlett_factor = std::max(kLeastBartlettFactor, factors[i * kColumns + j]);
    }
  }
}

// Returns the place of lag 0.
const double* StreamTiles::find_overlaps(Tile tile) {
  const auto last = static_cast<std::ptrdiff_t>(spectra_.far_.max_lag());
  const bool even = !any_uneven(spectra_.x_.sides, tile.x * kGroup, kGroup) &&
                    !any_uneven(spectra_.y_.sides, tile.y * kPanel, kPanel);
  if (!even) far_.multiply(spectra_.x_.activity[0], spectra_.y_.activity[0], {tile}, overlaps_);
  for (std::ptrdiff_t lag = -last; even && !overlaps_are_even_ && lag <= last; ++lag) {
    std::fill_n(&overlaps_[(last + lag) * kTile], kTile,
                static_cast<double>(spectra_.length_ - std::abs(lag)));
  }
  overlaps_are_even_ = even;
  return overlaps_.data() + last * kTile;
}

void StreamTiles::find_far_lags(const double* overlaps, std::size_t pair,
                                StreamProducts* out) const {
  const auto first = static_cast<int>(spectra_.near_.max_lag()) + 1,
             last = static_cast<int>(spectra_.far_.max_lag());
  const double* products = lanes_.data() + last * kTile;
  double factors[kTile];
  for (std::size_t lane = 0; lane < kTile; ++lane) {
    factors[lane] = out[lane].pairs[pair].bartlett_factor;
    out[lane].pairs[pair].far_lags.clear();
  }
  for (int step = 2 * first; step <= 2 * last + 1; ++step) {
    double margins[kTile];
    const auto lag_at = [](int at) { return at % 2 == 0 ? -at / 2 : at / 2; };
    // Goes on to the next lag at which any pair may peak.
    step = vectorized([&, from = step](auto simd) {
      int at = from;
      for (; at <= 2 * last + 1; ++at) {
        const std::ptrdiff_t row = lag_at(at) * static_cast<std::ptrdiff_t>(kTile);
        const double least = least_peak(shares_, at / 2);
        PackOf<decltype(simd)> most{};
        for (std::size_t lane = 0; lane < kTile; lane += simd.kLanes) {
          const auto margin =
              peak_margin(simd.load(products + row + lane), simd.load(overlaps + row + lane),
                          simd.load(factors + lane), least);
          store(margins + lane, margin);
          most = pack_max(margin, most);
        }
        if (lane_max(most) > 0) break;
      }
      return at;
    });
    const std::ptrdiff_t row = lag_at(step) * static_cast<std::ptrdiff_t>(kTile);
    for (std::size_t lane = 0; step <= 2 * last + 1 && lane < kTile; ++lane) {
      if (margins[lane] <= 0) continue;
      out[lane].pairs[pair].far_lags.push_back(
          {lag_at(step), (products + row)[lane], (overlaps + row)[lane]});
    }
  }
}

const std::vector<StreamProducts>& StreamTiles::multiply(const std::vector<Tile>& tiles) {
  const std::size_t reach = spectra_.near_.max_lag(), last = spectra_.far_.max_lag();
  const StreamSpectra::Block &x = spectra_.x_, &y = spectra_.y_;
  products_.resize(std::max(products_.size(), tiles.size() * kTile));
  for (std::size_t t = 0; t < tiles.size(); ++t) {
    StreamProducts* out = &products_[t * kTile];
    find_factors(tiles[t], out);
    const double* overlaps = find_overlaps(tiles[t]);
    for (std::size_t lane = 0; lane < kTile; ++lane)
      take_lane(overlaps + lane, reach, out[lane].overlaps);
    // Each step keeps one side's transforms in the cache.
    for (const auto& [a, b] :
         {std::pair(kShock, kShock), {kSize, kShock}, {kSize, kSize}, {kShock, kSize}}) {
      if (!TileMultiplier::holds(x.far_features[a], y.far_features[b], tiles[t])) continue;
      far_.multiply(x.far_features[a], y.far_features[b], {tiles[t]}, lanes_);
      for (std::size_t lane = 0; lane < kTile; ++lane) {
        take_lane(lanes_.data() + last * kTile + lane, reach, out[lane].of(a, b).near_lags);
      }
      find_far_lags(overlaps, a * kFeatureCount + b, out);
    }
  }
  for (std::size_t a = 0; a < kFeatureCount; ++a) {
    for (std::size_t b = 0; b < kFeatureCount; ++b) {
      if (is_scanned(a, b)) continue;
      near_.multiply(x.near_features[a], y.near_features[b], tiles, lanes_);
      for (std::size_t t = 0; t < tiles.size(); ++t) {
        if (!TileMultiplier::holds(x.near_features[a], y.near_features[b], tiles[t])) continue;
        const double* centre = lanes_.data() + t * near_.size() + reach * kTile;
        for (std::size_t lane = 0; lane < kTile; ++lane) {
          take_lane(centre + lane, reach, products_[t * kTile + lane].of(a, b).near_lags);
        }
      }
    }
  }
  return products_;
}

}  // namespace tsdep::detail
