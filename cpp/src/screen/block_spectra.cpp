#include "screen/block_spectra.hpp"

#include "independence/lag_squares.hpp"
#include "numerics/parallel.hpp"

namespace tsdep::detail {
namespace {

BlockCorrelator::Source interleaved(const Prepared* series, std::size_t lanes) {
  return [=](std::size_t first, std::size_t count, double* out, std::size_t) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const double* in = lane < lanes && series[lane].n > 0 ? series[lane].buffer.data() : nullptr;
      for (std::size_t t = 0; t < count; ++t) {
        out[2 * kLanes * t + lane] = in != nullptr ? in[first + t] : 0;
      }
    }
  };
}

}  // namespace

BlockSpectra::BlockSpectra(const Design& design, const BlockCorrelator& correlator,
                           const PreparedBlock& block, BlockCorrelator::Side side)
    : sums(block.series.size()), panel_size_(correlator.spectra_size(correlator.steps())) {
  const std::vector<Prepared>& series = block.series;
  const bool single = design.test.has_single_features();
  const std::size_t step = single ? kLanes : 1;
  for (std::size_t i = 0; i < series.size(); i += step) {
    starts_.push_back(starts_.back() + (single ? 1 : series[i].features.panels()));
  }
  spectra_ = Buffer(starts_.back() * panel_size_);
  parallel_for(starts_.size() - 1, [&](std::size_t unit) {
    const std::size_t first = unit * step, count = std::min(step, series.size() - first);
    const std::size_t panels = starts_[unit + 1] - starts_[unit];
    if (panels == 0) return;
    correlator.transform(
        side, single ? interleaved(&series[first], count) : feature_source(series[first]), panels,
        0, correlator.steps(), spectra_.data() + starts_[unit] * panel_size_);
    for (std::size_t i = first; i < first + count; ++i) {
      if (!design.centred || series[i].n == 0) continue;
      sums[i] = overlap_sums(series[i], design.max_lag);
    }
  });
}

}  // namespace tsdep::detail
