#include "screen/block_spectra.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "independence/lag_squares.hpp"
#include "numerics/parallel.hpp"

namespace tsdep::detail {
namespace {

using Channels = std::array<const double*, kPanel>;

template <class Lanes, std::size_t... kLane>
TSDEP_INLINE auto across(const double* const* channels, std::size_t t,
                         std::index_sequence<kLane...>) {
  return PackOf<Lanes>{channels[kLane][t]...};
}

BlockCorrelator::Source interleaved(const Channels& channels, int power) {
  return [=](std::size_t first, std::size_t count, double* out, std::size_t) {
    vectorized([=](auto simd) {
      using Lanes = decltype(simd);
      for (std::size_t t = 0; t < count; ++t) {
        for (std::size_t lane = 0; lane < kPanel; lane += Lanes::kLanes) {
          auto values =
              across<Lanes>(&channels[lane], first + t, std::make_index_sequence<Lanes::kLanes>());
          if (power >= 2) values *= values;
          if (power == 4) values *= values;
          store(out + t * BlockCorrelator::kTimeStride + lane, values);
        }
      }
    });
  };
}

}  // namespace

BlockSpectra::BlockSpectra(const BlockCorrelator& correlator, Side side,
                           const std::vector<View>& series, int power)
    : panel_size_(correlator.spectra_size(correlator.blocks())) {
  std::size_t length = 0;
  for (std::size_t first = 0; first < series.size(); first += kPanel) {
    std::size_t longest = 0;
    for (std::size_t i = first; i < std::min(first + kPanel, series.size()); ++i) {
      longest = std::max(longest, series[i].size());
    }
    starts_.push_back(starts_.back() + (longest > 0 ? 1 : 0));
    length = std::max(length, longest);
  }
  spectra_ = Buffer(starts_.back() * panel_size_);
  const Buffer zeros = Buffer::zeros(length);
  parallel_for(starts_.size() - 1, [&](std::size_t unit) {
    if (!holds(unit)) return;
    Channels channels{};
    for (std::size_t lane = 0, i = unit * kPanel; lane < kPanel; ++lane, ++i) {
      channels[lane] = i < series.size() && !series[i].empty() ? series[i].data() : zeros.data();
    }
    correlator.transform(side, interleaved(channels, power), kPanel, 0, correlator.blocks(),
                         spectra_.data() + starts_[unit] * panel_size_);
  });
}

BlockSpectra::BlockSpectra(const BlockCorrelator& correlator, Side side,
                           const std::vector<Prepared>& series)
    : panel_size_(correlator.spectra_size(correlator.blocks())) {
  for (const Prepared& one : series) starts_.push_back(starts_.back() + one.features.panels());
  spectra_ = Buffer(starts_.back() * panel_size_);
  parallel_for(series.size(), [&](std::size_t i) {
    if (!holds(i)) return;
    correlator.transform(side, feature_source(series[i]), feature_channels(series[i].features), 0,
                         correlator.blocks(), spectra_.data() + starts_[i] * panel_size_);
  });
}

double* TileMultiplier::cross_spectra(const BlockSpectra& x, const BlockSpectra& y,
                                      const std::vector<Tile>& tiles) {
  held_.clear();
  for (const Tile tile : tiles) {
    if (!holds(x, y, tile)) continue;
    held_.push_back({x.panel(tile.x / kGroups) * kGroups + tile.x % kGroups, y.panel(tile.y)});
  }
  if (held_.empty()) return nullptr;
  const std::size_t each = correlator_.cross_size();
  if (cross_.size() < held_.size() * each) cross_ = Buffer(held_.size() * each);
  correlator_.multiply(x.of(0), y.of(0), correlator_.blocks(), held_, false, cross_.data());
  return cross_.data();
}

void TileMultiplier::multiply(const BlockSpectra& x, const BlockSpectra& y,
                              const std::vector<Tile>& tiles, Buffer& out) {
  double* cross = cross_spectra(x, y, tiles);
  if (cross != nullptr && out.size() < tiles.size() * size()) out = Buffer(tiles.size() * size());
  for (std::size_t t = 0; t < tiles.size(); ++t) {
    if (!holds(x, y, tiles[t])) continue;
    correlator_.invert(cross, kPanel, out.data() + t * size());
    cross += correlator_.cross_size();
  }
}

}  // namespace tsdep::detail
