#include "screen/block_spectra.hpp"

#include "independence/calibration/choice.hpp"
#include "independence/lag_squares.hpp"
#include "numerics/parallel.hpp"

namespace tsdep::detail {
namespace {

BlockCorrelator::Source interleaved(const Prepared* series, std::size_t lanes, int power) {
  return [=](std::size_t first, std::size_t count, double* out, std::size_t) {
    constexpr std::size_t kStride = BlockCorrelator::kTimeStride;
    for (std::size_t lane = 0; lane < kPanel; ++lane) {
      const double* in = lane < lanes && series[lane].n > 0 ? series[lane].buffer.data() : nullptr;
      for (std::size_t t = 0; t < count; ++t)
        out[kStride * t + lane] = in != nullptr ? in[first + t] : 0;
    }
    for (int reached = 1; reached < power; reached *= 2) {
      vectorized([=](auto simd) {
        for (double* at = out; at < out + kStride * count; at += kStride) {
          for (double* pack = at; pack < at + kPanel; pack += simd.kLanes) {
            store(pack, simd.load(pack) * simd.load(pack));
          }
        }
      });
    }
  };
}

}  // namespace

BlockSpectra::BlockSpectra(const Design& design, const BlockCorrelator& correlator,
                           const PreparedBlock& block, BlockCorrelator::Side side, int power)
    : sums(block.series.size()), panel_size_(correlator.spectra_size(correlator.blocks())) {
  const std::vector<Prepared>& series = block.series;
  const bool single = design.test.has_single_features();
  const std::size_t step = single ? kPanel : 1;
  for (std::size_t i = 0; i < series.size(); i += step) {
    const auto takes_it = [&](const Prepared& one) { return may_studentize(design, one); };
    const bool wanted =
        power == 1 ||
        std::any_of(series.data() + i, series.data() + std::min(i + step, series.size()), takes_it);
    starts_.push_back(starts_.back() + (!wanted ? 0 : single ? 1 : series[i].features.panels()));
  }
  spectra_ = Buffer(starts_.back() * panel_size_);
  parallel_for(starts_.size() - 1, [&](std::size_t unit) {
    const std::size_t first = unit * step, count = std::min(step, series.size() - first);
    const std::size_t panels = starts_[unit + 1] - starts_[unit];
    if (panels == 0) return;
    correlator.transform(
        side, single ? interleaved(&series[first], count, power) : feature_source(series[first]),
        single ? kPanel : feature_channels(series[first].features), 0, correlator.blocks(),
        spectra_.data() + starts_[unit] * panel_size_);
    for (std::size_t i = first; i < first + count; ++i) {
      if (!design.centred || power > 1 || series[i].n == 0) continue;
      sums[i] = overlap_sums(series[i], design.max_lag);
    }
  });
}

void TileVariances::multiply(const std::vector<Tile>& tiles) {
  std::vector<Tile> needed;
  for (const Tile tile : tiles) {
    if (is_needed(tile))
      needed.push_back({x_.squares.panel(tile.x / kGroups) * kGroups + tile.x % kGroups,
                        y_.squares.panel(tile.y)});
  }
  count_ = needed.size();
  done_ = 0;
  if (needed.empty()) return;
  const std::size_t size = count_ * correlator_.cross_size(), blocks = correlator_.blocks();
  if (cross_.size() < 2 * size) cross_ = Buffer(2 * size);
  correlator_.multiply(x_.squares.of(0), y_.squares.of(0), blocks, needed, false, cross_.data());
  correlator_.multiply(x_.fourths.of(0), y_.fourths.of(0), blocks, needed, false,
                       cross_.data() + size);
}

LagVariances TileVariances::next(Tile tile, Buffer& work) {
  if (!is_needed(tile)) return {};
  const std::size_t size = (2 * correlator_.max_lag() + 1) * BlockCorrelator::kTile;
  if (lanes_.size() == 0) lanes_ = Buffer(2 * size);
  const double* cross = cross_.data() + done_++ * correlator_.cross_size();
  correlator_.invert(cross, kPanel, work, lanes_.data());
  correlator_.invert(cross + count_ * correlator_.cross_size(), kPanel, work, lanes_.data() + size);
  return {lanes_.data(), lanes_.data() + size, BlockCorrelator::kTile};
}

}  // namespace tsdep::detail
