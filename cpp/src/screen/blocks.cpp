#include "screen/blocks.hpp"

#include <atomic>

#include "independence/calibration/choice.hpp"
#include "independence/lag_squares.hpp"
#include "numerics/parallel.hpp"
#include "numerics/vector_math.hpp"
#include "screen/block_spectra.hpp"
#include "series/checks.hpp"

namespace tsdep::detail {
namespace {

using Tile = BlockCorrelator::Tile;
constexpr std::size_t kGroup = BlockCorrelator::kGroup;

// A task takes this many series from x, whose transforms stay in the L2 cache while those of y pass
// by, a panel at a time. Where they are too long for that, the patch is square.
constexpr std::size_t kPatch = ScreenPlan::kBlockUnit, kPatchWidth = 8 * kPatch;
constexpr std::size_t kMostResidentValues = 1 << 16;
// Beyond this many values, over all its features, a series' block transforms are not kept.
constexpr std::size_t kMostKeptValues = 1 << 20;

// Whether no pair is wanted of x's series from `x_first` on with y's before `y_last`.
bool is_mirrored(Job::Pairs pairs, const PreparedBlock& x, const PreparedBlock& y,
                 std::size_t x_first, std::size_t y_last) {
  const std::uint32_t last_y = y.outcomes[std::min(y_last, y.outcomes.size()) - 1].column;
  return pairs == Job::Pairs::ascending && x.outcomes[x_first].column >= last_y;
}

// Tests the pairs of one patch, by one of three routes that agree to rounding.
class Patch {
 public:
  Patch(const Design& design, const PreparedBlock& x, const PreparedBlock& y, Job::Pairs pairs,
        double threshold, std::size_t x_first, std::size_t y_first, std::size_t height,
        std::size_t width)
      : design_(design),
        x_(x),
        y_(y),
        pairs_(pairs),
        locates_lags_(!design.test.smears_lags()),
        threshold_(threshold),
        x_first_(x_first),
        y_first_(y_first),
        x_last_(std::min(x.series.size(), x_first + height)),
        y_last_(std::min(y.series.size(), y_first + width)),
        contributions_(design.contribution_count()) {}

  void test_one_by_one() {
    for_each_pair([&](std::size_t i, std::size_t j) {
      const LagSquares lags = lag_squares(design_, x_.series[i], y_.series[j]);
      record(i, j, lags.squares.data(), lags.products.data());
    });
  }

  void test_features(const BlockCorrelator& correlator, const BlockSpectra& x,
                     const BlockSpectra& y) {
    Buffer cross;
    for_each_pair([&](std::size_t i, std::size_t j) {
      const std::vector<Tile> tiles = feature_tiles(x_.series[i].features, y_.series[j].features);
      const std::size_t size = tiles.size() * correlator.cross_size();
      if (cross.size() < size) cross = Buffer(size);
      correlator.multiply(x.of(i), y.of(j), correlator.blocks(), tiles, false, cross.data());
      record(i, j,
             tile_squares(design_, correlator, tiles, cross.data(), x.sums[i], y.sums[j]).data(),
             nullptr);
    });
  }

  // `stride` series of y meet all those of x at once.
  void test_singles(const BlockCorrelator& correlator, const BlockSpectra& x, const BlockSpectra& y,
                    TileVariances variances, std::size_t stride) {
    Buffer cross(kPatch * stride / BlockCorrelator::kTile * correlator.cross_size());
    const std::size_t lags = 2 * design_.max_lag + 1;
    Buffer work = correlator.workspace(), lanes(lags * BlockCorrelator::kTile);
    Buffer products(lags), squares(lags);
    for (std::size_t first = y_first_; first < y_last_; first += stride) {
      const std::vector<Tile> tiles = wanted_tiles(first, std::min(y_last_, first + stride));
      correlator.multiply(x.of(0), y.of(0), correlator.blocks(), tiles, false, cross.data());
      variances.multiply(tiles);
      for (std::size_t t = 0; t < tiles.size(); ++t) {
        correlator.invert(cross.data() + t * correlator.cross_size(), kPanel, work, lanes.data());
        record_tile(tiles[t], lanes, variances.next(tiles[t], work), x, y, products, squares);
      }
    }
  }

  std::vector<ScreenedPair> kept;
  std::size_t tested = 0, shifted = 0;

 private:
  using TileValues = std::array<double, BlockCorrelator::kTile>;

  std::size_t shared_count(std::size_t i, std::size_t j) const {
    return x_.series[i].rows.shared_count(y_.series[j].rows, design_.n);
  }

  bool is_wanted(std::size_t i, std::size_t j) const {
    return detail::is_wanted(pairs_, x_.outcomes[i], y_.outcomes[j]) &&
           shared_count(i, j) >= kMinLength;
  }

  template <class Visit>
  void for_each_pair(const Visit& visit) const {
    for (std::size_t i = x_first_; i < x_last_; ++i) {
      for (std::size_t j = y_first_; j < y_last_; ++j) {
        check_interrupt();
        if (is_wanted(i, j)) visit(i, j);
      }
    }
  }

  std::vector<Tile> wanted_tiles(std::size_t y_first, std::size_t y_last) const {
    std::vector<Tile> tiles;
    for (std::size_t i = x_first_; i < x_last_; i += kGroup) {
      for (std::size_t j = y_first; j < y_last; j += kPanel) {
        if (is_mirrored(pairs_, x_, y_, i, j + kPanel)) continue;
        tiles.push_back({i / kGroup, j / kPanel});
      }
    }
    return tiles;
  }

  // `products` and `squares` are scratch, with a place for each lag.
  void record_tile(Tile tile, const Buffer& lanes, const LagVariances& variances,
                   const BlockSpectra& x, const BlockSpectra& y, Buffer& products,
                   Buffer& squares) {
    const bool sum_alone = !locates_lags_ && !design_.centred && design_.span == 0;
    const TileValues sums = sum_alone ? weighted_squares(lanes) : TileValues();
    for (std::size_t lane = 0; lane < sums.size(); ++lane) {
      const std::size_t i = tile.x * kGroup + lane / kPanel, j = tile.y * kPanel + lane % kPanel;
      if (i >= x_last_ || j >= y_last_ || !is_wanted(i, j)) continue;
      const LagVariances own =
          variances.squares == nullptr
              ? variances
              : LagVariances{variances.squares + lane, variances.fourths + lane, variances.stride};
      if (sum_alone) {
        record_sum(i, j, sums[lane], own);
        continue;
      }
      for (std::size_t k = 0; k < products.size(); ++k) products[k] = lanes[k * sums.size() + lane];
      if (design_.centred) {
        centre_products(design_, x.sums[i], y.sums[j], products.data());
      }
      design_.to_squares(products.data(), squares.data());
      record(i, j, squares.data(), products.data(), own);
    }
  }

  // Where no lag is to be located, a tile's pairs can form their sums at once.
  TileValues weighted_squares(const Buffer& lanes) const {
    TileValues sums{};
    vectorized([&](auto simd) {
      constexpr std::size_t kPacks = BlockCorrelator::kTile / decltype(simd)::kLanes;
      PackOf<decltype(simd)> totals[kPacks] = {};
      const double* at = lanes.data() + (design_.max_lag + design_.first_lag) * sums.size();
      for (const double weight : design_.weights) {
        for (std::size_t p = 0; p < kPacks; ++p, at += simd.kLanes) {
          totals[p] += weight * simd.load(at) * simd.load(at);
        }
      }
      for (std::size_t p = 0; p < kPacks; ++p) {
        store(&sums[p * simd.kLanes], totals[p] / static_cast<double>(design_.n));
      }
    });
    return sums;
  }

  void record(std::size_t i, std::size_t j, const double* squares, const double* products,
              const LagVariances& variances = {}) {
    const double sum = dot(design_.weights.data(), squares, design_.weights.size());
    if (!record_sum(i, j, sum, variances) || !locates_lags_) return;
    const Traits &a = x_.series[i].traits, &b = y_.series[j].traits;
    kept.back().peak_lag =
        design_.contributions(squares, products, a.trace * b.trace, a.square_trace * b.square_trace,
                              contributions_.data());
  }

  bool record_sum(std::size_t i, std::size_t j, double sum, const LagVariances& variances) {
    const Verdict verdict = calibrate(design_, x_.series[i], y_.series[j], sum, variances);
    ++tested;
    shifted += verdict.calibration == Calibration::shift ? 1 : 0;
    if (verdict.pvalue > threshold_) return false;
    if (kept.empty() && threshold_ >= 1) kept.reserve((x_last_ - x_first_) * (y_last_ - y_first_));
    kept.push_back({x_.outcomes[i].column, y_.outcomes[j].column,
                    static_cast<std::uint32_t>(shared_count(i, j)), ScreenedPair::kNoLag,
                    verdict.statistic, verdict.pvalue, verdict.log_pvalue, 1, verdict.calibration});
    return true;
  }

  const Design& design_;
  const PreparedBlock &x_, &y_;
  Job::Pairs pairs_;
  bool locates_lags_;
  double threshold_;
  std::size_t x_first_, y_first_, x_last_, y_last_;
  std::vector<double> contributions_;
};

std::size_t largest_rank(const PreparedBlock& block) {
  std::size_t rank = 0;
  for (const Prepared& series : block.series) rank = std::max(rank, series.features.rank());
  return rank;
}

}  // namespace

std::vector<ColumnOutcome> prepare_each(const BlockPlan& plan,
                                        const std::function<Warnings(std::size_t)>& prepare,
                                        bool in_parallel) {
  std::vector<ColumnOutcome> outcomes(plan.columns.size());
  const auto prepare_one = [&](std::size_t i) {
    outcomes[i].column = plan.columns[i];
    try {
      outcomes[i].warnings = prepare(i);
    } catch (const InputError& error) {
      outcomes[i].failure = error.what();
    }
  };
  parallel_for(outcomes.size(), prepare_one, in_parallel);
  return outcomes;
}

JobOutput compare_blocks(const Design& design, const PreparedBlock& x, const PreparedBlock& y,
                         Job::Pairs pairs, double threshold) {
  const bool single = design.test.has_single_features();
  const std::size_t rank = std::max(largest_rank(x), largest_rank(y));
  const bool tiled = design.max_lag <= BlockCorrelator::kMaxLag &&
                     design.n * round_up(rank, kGroup) <= kMostKeptValues;
  std::optional<BlockCorrelator> correlator;
  std::optional<BlockSpectra> x_spectra, y_spectra;
  std::optional<TileVariances::Powers> x_powers, y_powers;
  if (tiled) {
    correlator.emplace(design.n, design.max_lag, design.ends);
    x_spectra.emplace(design, *correlator, x, BlockCorrelator::Side::x);
    y_spectra.emplace(design, *correlator, y, BlockCorrelator::Side::y);
    if (single) {
      x_powers.emplace(design, *correlator, x, BlockCorrelator::Side::x);
      y_powers.emplace(design, *correlator, y, BlockCorrelator::Side::y);
    }
  }
  const bool resident =
      correlator && single &&
      kPatch / kPanel * correlator->spectra_size(correlator->blocks()) <= kMostResidentValues;
  const std::size_t height = !tiled ? 1 : single ? kPatch : kGroup;
  const std::size_t width = resident ? kPatchWidth : height;
  const std::size_t rows = (x.series.size() + height - 1) / height;
  const std::size_t columns = (y.series.size() + width - 1) / width;
  JobOutput output{std::vector<std::vector<ScreenedPair>>(rows * columns)};
  std::atomic<std::size_t> tested{0}, shifted{0};
  parallel_for(rows * columns, [&](std::size_t task) {
    const std::size_t i = task % rows * height, j = task / rows * width;
    if (is_mirrored(pairs, x, y, i, j + width)) return;
    Patch patch(design, x, y, pairs, threshold, i, j, height, width);
    if (!correlator || !x_spectra || !y_spectra) {
      patch.test_one_by_one();
    } else if (x_powers && y_powers) {
      patch.test_singles(*correlator, *x_spectra, *y_spectra, {*correlator, *x_powers, *y_powers},
                         resident ? kPanel : kPatch);
    } else {
      patch.test_features(*correlator, *x_spectra, *y_spectra);
    }
    output.pairs[task] = std::move(patch.kept);
    tested += patch.tested;
    shifted += patch.shifted;
  });
  output.tested = tested;
  output.shifted = shifted;
  return output;
}

}  // namespace tsdep::detail
