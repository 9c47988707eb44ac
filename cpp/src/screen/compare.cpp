#include "screen/compare.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <optional>

#include "independence/calibration/choice.hpp"
#include "independence/lag_squares.hpp"
#include "numerics/parallel.hpp"
#include "numerics/vector_math.hpp"
#include "screen/block_spectra.hpp"
#include "series/checks.hpp"

namespace tsdep::detail {
namespace {

using Tile = BlockCorrelator::Tile;
constexpr std::size_t kGroup = BlockCorrelator::kGroup, kTile = BlockCorrelator::kTile;
static_assert(kTile <= kMostCalibrated);

// A task takes this many series from x, whose transforms stay in the L2 cache while those of y pass
// by, a panel at a time. Where they are too long for that, the patch is square.
constexpr std::size_t kPatch = ScreenPlan::kBlockUnit, kPatchWidth = 8 * kPatch;
constexpr std::size_t kMostResidentValues = 1 << 16;
// Beyond this many values, over all its features, a series' block transforms are not kept.
constexpr std::size_t kMostKeptValues = 1 << 20;

// What all threads share of one side.
struct Transforms {
  Transforms(const Design& design, const BlockCorrelator& correlator, BlockSpectra::Side side,
             const std::vector<Prepared>& series)
      : sums(series.size()) {
    if (design.centred) {
      parallel_for(series.size(), [&](std::size_t i) {
        if (series[i].n > 0) sums[i] = overlap_sums(series[i], design.max_lag);
      });
    }
    if (!design.test.has_single_features()) {
      powers.emplace_back(correlator, side, series);
      return;
    }
    std::vector<View> all, uneven;
    for (const Prepared& one : series) {
      all.push_back(one.values());
      uneven.push_back(may_studentize(design, one) ? one.values() : View());
    }
    for (const int power : {1, 2, 4})
      powers.emplace_back(correlator, side, power == 1 ? all : uneven, power);
    for (std::size_t i = 0; side == BlockSpectra::Side::y && i < series.size(); i += kPanel) {
      profiles.emplace_back(design, &series[i], std::min(kPanel, series.size() - i));
    }
  }

  // Of the features and, for the studentized law, of a single one's squares and fourth powers.
  std::vector<BlockSpectra> powers;
  std::vector<Matrix> sums;  // each series' overlap_sums(), where products are centred
  std::vector<ProfilePanel> profiles;
};

// Tests the pairs of one patch, by one of three routes that agree to rounding.
class Patch {
 public:
  Patch(const Comparison& job, std::size_t x_first, std::size_t y_first, std::size_t height,
        std::size_t width)
      : job_(job),
        design_(job.design),
        locates_lags_(!design_.test.smears_lags()),
        x_first_(x_first),
        y_first_(y_first),
        x_last_(std::min(job.x.size(), x_first + height)),
        y_last_(std::min(job.y.size(), y_first + width)),
        contributions_(design_.contribution_count()),
        products_(2 * design_.max_lag + 1),
        squares_(design_.weights.size()) {}

  void test_one_by_one() {
    for_each_pair([&](std::size_t i, std::size_t j) {
      const LagSquares lags = lag_squares(design_, job_.x[i], job_.y[j]);
      test(i, j, lags.squares.data(), lags.products.data());
    });
  }

  void test_features(const BlockCorrelator& correlator, const Transforms& x, const Transforms& y) {
    Buffer cross;
    for_each_pair([&](std::size_t i, std::size_t j) {
      const std::vector<Tile> tiles = feature_tiles(job_.x[i].features, job_.y[j].features);
      const std::size_t size = tiles.size() * correlator.cross_size();
      if (cross.size() < size) cross = Buffer::zeros(size);
      correlator.multiply(x.powers[0].of(i), y.powers[0].of(j), correlator.blocks(), tiles, false,
                          cross.data());
      test(i, j,
           tile_squares(design_, correlator, tiles, cross.data(), x.sums[i], y.sums[j]).data(),
           nullptr);
    });
  }

  // `stride` series of y meet all those of x at once.
  void test_singles(const BlockCorrelator& correlator, const Transforms& x, const Transforms& y,
                    std::size_t stride) {
    TileMultiplier multiplier(correlator);
    std::array<Buffer, 3> lanes;
    for (std::size_t first = y_first_; first < y_last_; first += stride) {
      check_interrupt();
      find_tiles(first, std::min(y_last_, first + stride));
      for (std::size_t p = 0; p < lanes.size(); ++p)
        multiplier.multiply(x.powers[p], y.powers[p], tiles_, lanes[p]);
      for (std::size_t t = 0; t < tiles_.size(); ++t) {
        const std::size_t at = t * multiplier.size();
        LagVariances variances;
        if (TileMultiplier::holds(x.powers[1], y.powers[1], tiles_[t])) {
          variances = {lanes[1].data() + at, lanes[2].data() + at, kTile};
        }
        test_tile(tiles_[t], counts_[t], lanes[0].data() + at, variances, x, y);
      }
    }
  }

  std::vector<ScreenedPair> kept;
  std::size_t tested = 0, shifted = 0;

 private:
  using TileValues = std::array<double, kTile>;
  using TileCounts = std::array<std::uint32_t, kTile>;

  // The rows that a pair shares, or 0 if it is not to be tested.
  std::uint32_t tested_rows(std::size_t i, std::size_t j) const {
    if (!job_.is_wanted(i, j)) return 0;
    const std::size_t count = job_.x[i].rows.shared_count(job_.y[j].rows, design_.n);
    return count >= kMinLength ? count : 0;
  }

  template <class Visit>
  void for_each_pair(const Visit& visit) const {
    for (std::size_t i = x_first_; i < x_last_; ++i) {
      for (std::size_t j = y_first_; j < y_last_; ++j) {
        check_interrupt();
        if (tested_rows(i, j) > 0) visit(i, j);
      }
    }
  }

  void find_tiles(std::size_t y_first, std::size_t y_last) {
    tiles_.clear();
    counts_.clear();
    for (std::size_t i = x_first_; i < x_last_; i += kGroup) {
      for (std::size_t j = y_first; j < y_last; j += kPanel) {
        TileCounts counts{};
        for (std::size_t a = 0; a < std::min(kGroup, x_last_ - i); ++a) {
          for (std::size_t b = 0; b < std::min(kPanel, y_last - j); ++b) {
            counts[a * kPanel + b] = tested_rows(i + a, j + b);
          }
        }
        if (counts == TileCounts{}) continue;
        tiles_.push_back({i / kGroup, j / kPanel});
        counts_.push_back(counts);
      }
    }
  }

  void test_tile(Tile tile, const TileCounts& counts, const double* lanes,
                 const LagVariances& variances, const Transforms& x, const Transforms& y) {
    const auto row = [&](std::size_t lane) { return tile.x * kGroup + lane / kPanel; };
    const auto column = [&](std::size_t lane) { return tile.y * kPanel + lane % kPanel; };
    const auto take_lags = [&](std::size_t lane) {
      for (std::size_t k = 0; k < products_.size(); ++k) products_[k] = lanes[k * kTile + lane];
      if (design_.centred)
        centre_products(design_, x.sums[row(lane)], y.sums[column(lane)], products_.data());
      design_.to_squares(products_.data(), squares_.data());
    };
    for (std::size_t lane = 0; lane < kTile && row(lane) < x_last_; lane += kPanel) {
      y.profiles[tile.y].share_with(job_.x[row(lane)].traits, &profiles_[lane]);
    }
    const bool plain = !design_.centred && design_.span == 0;
    TileValues sums = plain ? weighted_squares(lanes) : TileValues();
    std::size_t count = 0;
    for (std::size_t lane = 0; lane < kTile; ++lane) {
      if (counts[lane] == 0) continue;
      if (!plain) {
        take_lags(lane);
        sums[lane] = dot(design_.weights.data(), squares_.data(), squares_.size());
      }
      PairSum& pair = pairs_[count++];
      pair = {&job_.x[row(lane)], &job_.y[column(lane)], sums[lane], profiles_[lane], {}};
      // The powers of other series were not transformed.
      if (may_studentize(design_, *pair.x) && may_studentize(design_, *pair.y)) {
        pair.variances = {variances.squares + lane, variances.fourths + lane, kTile};
      }
    }
    calibrate_each(design_, pairs_.data(), count, verdicts_.data());
    const Verdict* verdict = verdicts_.data();
    for (std::size_t lane = 0; lane < kTile; ++lane) {
      if (counts[lane] == 0 || !keep(row(lane), column(lane), counts[lane], *verdict++) ||
          !locates_lags_)
        continue;
      take_lags(lane);
      locate(row(lane), column(lane), squares_.data(), products_.data());
    }
  }

  // Where each lag is squared as it is, a tile's pairs can form their sums at once.
  TileValues weighted_squares(const double* lanes) const {
    TileValues sums{};
    vectorized([&](auto simd) {
      constexpr std::size_t kPacks = BlockCorrelator::kTile / decltype(simd)::kLanes;
      PackOf<decltype(simd)> totals[kPacks] = {};
      const double* at = lanes + (design_.max_lag + design_.first_lag) * sums.size();
      for (const double weight : design_.weights) {
        for (std::size_t p = 0; p < kPacks; ++p, at += simd.kLanes) {
          totals[p] += weight * simd.load(at) * simd.load(at);
        }
      }
      for (std::size_t p = 0; p < kPacks; ++p) {
        store(&sums[p * simd.kLanes], totals[p] * design_.white.row_share);
      }
    });
    return sums;
  }

  void test(std::size_t i, std::size_t j, const double* squares, const double* products) {
    const double sum = dot(design_.weights.data(), squares, design_.weights.size());
    const Verdict verdict = calibrate(design_, job_.x[i], job_.y[j], sum);
    if (keep(i, j, tested_rows(i, j), verdict) && locates_lags_) locate(i, j, squares, products);
  }

  bool keep(std::size_t i, std::size_t j, std::uint32_t rows, const Verdict& verdict) {
    ++tested;
    shifted += verdict.calibration == Calibration::shift ? 1 : 0;
    if (verdict.pvalue > job_.threshold) return false;
    if (kept.empty() && job_.threshold >= 1)
      kept.reserve((x_last_ - x_first_) * (y_last_ - y_first_));
    kept.push_back({job_.x_columns[i], job_.y_columns[j], rows, ScreenedPair::kNoLag,
                    verdict.statistic, verdict.pvalue, verdict.log_pvalue, 1, verdict.calibration});
    return true;
  }

  // Gives the pair that was last kept its peak lag.
  void locate(std::size_t i, std::size_t j, const double* squares, const double* products) {
    const Traits &a = job_.x[i].traits, &b = job_.y[j].traits;
    kept.back().peak_lag =
        design_.contributions(squares, products, a.trace * b.trace, a.square_trace * b.square_trace,
                              contributions_.data());
  }

  const Comparison& job_;
  const Design& design_;
  bool locates_lags_;
  std::size_t x_first_, y_first_, x_last_, y_last_;
  // Scratch.
  std::vector<double> contributions_, products_, squares_;
  std::vector<Tile> tiles_;
  std::vector<TileCounts> counts_;
  std::array<SharedProfiles, kTile> profiles_;
  std::array<PairSum, kTile> pairs_{};
  std::array<Verdict, kTile> verdicts_;
};

std::size_t largest_rank(const std::vector<Prepared>& block) {
  std::size_t rank = 0;
  for (const Prepared& series : block) rank = std::max(rank, series.features.rank());
  return rank;
}

}  // namespace

JobOutput compare_series(const Comparison& comparison) {
  const Design& design = comparison.design;
  const bool single = design.test.has_single_features();
  const std::size_t rank = std::max(largest_rank(comparison.x), largest_rank(comparison.y));
  const bool tiled = design.max_lag <= BlockCorrelator::kMaxLag &&
                     design.n * round_up(rank, kGroup) <= kMostKeptValues;
  std::optional<BlockCorrelator> correlator;
  std::vector<Transforms> sides;
  if (tiled) {
    correlator.emplace(design.n, design.max_lag, design.ends);
    sides.emplace_back(design, *correlator, BlockSpectra::Side::x, comparison.x);
    sides.emplace_back(design, *correlator, BlockSpectra::Side::y, comparison.y);
  }
  const bool resident =
      correlator && single &&
      kPatch / kPanel * correlator->spectra_size(correlator->blocks()) <= kMostResidentValues;
  const std::size_t height = !tiled ? 1 : single ? kPatch : kGroup;
  const std::size_t width = resident ? kPatchWidth : height;
  const std::size_t rows = (comparison.x.size() + height - 1) / height;
  const std::size_t columns = (comparison.y.size() + width - 1) / width;
  JobOutput output{std::vector<std::vector<ScreenedPair>>(rows * columns)};
  std::atomic<std::size_t> tested{0}, shifted{0};
  parallel_for(rows * columns, [&](std::size_t task) {
    Patch patch(comparison, task % rows * height, task / rows * width, height, width);
    if (!correlator) {
      patch.test_one_by_one();
    } else if (single) {
      patch.test_singles(*correlator, sides[0], sides[1], resident ? kPanel : kPatch);
    } else {
      patch.test_features(*correlator, sides[0], sides[1]);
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
