#include "independence/lag_squares.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "independence/feature_correlations.hpp"
#include "independence/rare_squares.hpp"
#include "numerics/parallel.hpp"
#include "numerics/vector_math.hpp"
#include "tsdep/runtime.hpp"

namespace tsdep::detail {
namespace {

using Side = BlockCorrelator::Side;
using Tile = BlockCorrelator::Tile;

constexpr std::size_t kGroup = BlockCorrelator::kGroup;
constexpr std::size_t kBlocksAtOnce = 42;  // not a power of two, for the sake of the cache
constexpr std::size_t kMostSegments = 32;
// Below these, looking for rare values takes longer than it can save.
constexpr std::size_t kShortestSplit = 1 << 14, kFewestSplitTiles = 24;
// The most doubles of cross-spectra that one thread holds; beyond it whole-length FFTs take over.
constexpr std::size_t kMostCrossSpectra = 4 << 20;

std::vector<double> group_variances(const FeatureMap& features) {
  std::vector<double> sums(feature_channels(features) / kGroup);
  for (std::size_t a = 0; a < features.rank(); ++a) sums[a / kGroup] += features.variances[a];
  return sums;
}

// Features are made block by block, so nothing of the size n times rank is ever stored.
void sum_cross_spectra(const BlockCorrelator& correlator, const Featured& x, const Featured& y,
                       const std::vector<Tile>& tiles, std::size_t first_block,
                       std::size_t last_block, Buffer& spectra, double* cross) {
  const std::size_t x_panels = x.features.panels(), y_panels = y.features.panels();
  const std::size_t size =
      correlator.spectra_size(std::min(kBlocksAtOnce, last_block - first_block));
  if (spectra.size() < (x_panels + y_panels) * size) spectra = Buffer((x_panels + y_panels) * size);
  double *x_spectra = spectra.data(), *y_spectra = x_spectra + x_panels * size;
  for (std::size_t block = first_block; block < last_block; block += kBlocksAtOnce) {
    check_interrupt();
    const std::size_t count = std::min(kBlocksAtOnce, last_block - block);
    correlator.transform(Side::x, feature_source(x), feature_channels(x.features), block, count,
                         x_spectra);
    correlator.transform(Side::y, feature_source(y), feature_channels(y.features), block, count,
                         y_spectra);
    correlator.multiply(x_spectra, y_spectra, count, tiles, block > first_block, cross);
  }
}

std::vector<double> squares_by_blocks(const Design& design, const BlockCorrelator& correlator,
                                      const std::vector<Tile>& tiles, const Featured& x,
                                      const Featured& y) {
  const std::size_t blocks = correlator.blocks(), size = tiles.size() * correlator.cross_size();
  std::size_t segments = 1;
  while (segments < kMostSegments && blocks >= segments * segments * 2 * kBlocksAtOnce)
    segments *= 2;
  // The segments are added in order, however many of them are computed at once.
  std::vector<Buffer> parts(std::min<std::size_t>(segments, get_num_threads()));
  std::vector<Buffer> spectra(parts.size());
  Buffer total;
  for (std::size_t first = 0; first < segments; first += parts.size()) {
    const std::size_t count = std::min(parts.size(), segments - first);
    parallel_for(count, [&](std::size_t i) {
      if (parts[i].size() == 0) parts[i] = Buffer::zeros(size);
      sum_cross_spectra(correlator, x, y, tiles, (first + i) * blocks / segments,
                        (first + i + 1) * blocks / segments, spectra[i], parts[i].data());
    });
    if (first == 0) std::swap(total, parts[0]);
    for (std::size_t i = first == 0 ? 1 : 0; i < count; ++i) {
      vectorized([size, to = total.data(), from = parts[i].data()] {
        for (std::size_t k = 0; k < size; ++k) to[k] += from[k];
      });
    }
  }
  return tile_squares(design, correlator, tiles, total.data(), overlap_sums(x, design.max_lag),
                      overlap_sums(y, design.max_lag));
}

// Of transforming and multiplying, in multiplications.
double cost_of(const std::vector<Tile>& tiles, const FeatureMap& x, const FeatureMap& y,
               std::size_t n) {
  return (4.5 * BlockCorrelator::kTile * tiles.size() + 60.0 * (x.rank() + y.rank())) * n;
}

// Empty where setting the rare values apart would save nothing.
std::vector<double> squares_with_rare_values(const Design& design,
                                             const BlockCorrelator& correlator,
                                             const std::vector<Tile>& all, const Prepared& x,
                                             const Prepared& y) {
  if (design.n < kShortestSplit || all.size() < kFewestSplitTiles || x.is_single() || y.is_single())
    return {};
  std::array<SplitFeatures, 2> made;
  parallel_for(2, [&](std::size_t side) {
    const Prepared& series = side == 0 ? x : y;
    made[side] = SplitFeatures(series.values(), series.features);
  });
  const SplitFeatures &a = made[0], &b = made[1];
  const std::vector<Tile> tiles = feature_tiles(a.common, b.common);
  const double rare = static_cast<double>(design.weights.size()) *
                      (a.rare.rows * (a.rare.cols + 16) * y.features.rank() +
                       b.rare.rows * (b.rare.cols + 16) * a.common.rank());
  if (cost_of(tiles, a.common, b.common, design.n) + rare >=
      cost_of(all, x.features, y.features, design.n))
    return {};
  const Featured common(x.values(), a.common);
  std::vector<double> squares =
      squares_by_blocks(design, correlator, tiles, common, {y.values(), b.common});
  add_rare_squares(design, a, 0, y, squares);
  add_rare_squares(design, b, 1, common, squares);
  return squares;
}

// The sums of one feature over the first 0, 1, ..., n values.
void running_sums(const Prepared& series, std::size_t feature, std::vector<double>& out) {
  out.assign(series.n + 1, 0.0);
  series.features.evaluate_one(series.values(), feature, out.data() + 1);
  std::partial_sum(out.begin(), out.end(), out.begin());
}

std::vector<double> squares_by_long_ffts(const Design& design, const Prepared& x,
                                         const Prepared& y) {
  const std::size_t n = design.n;
  std::vector<double> squares(design.weights.size()), x_sums, y_sums;
  std::size_t summed = SIZE_MAX;
  for_each_feature_pair(x, y, Ends::zero, kEcfTolerance, [&](const FeaturePair& pair) {
    if (std::exchange(summed, pair.x_feature) != pair.x_feature) running_sums(x, summed, x_sums);
    running_sums(y, pair.y_feature, y_sums);
    for (std::size_t i = 0; i < squares.size(); ++i) {
      const int lag = design.lag(i);
      const std::size_t m = design.overlap(i), skip = n - m;
      const double both = lag >= 0 ? (x_sums[n] - x_sums[skip]) * y_sums[m]
                                   : x_sums[m] * (y_sums[n] - y_sums[skip]);
      const double centred = pair.products[lag >= 0 ? skip : pair.length - skip] - both / m;
      squares[i] += centred * centred / m;
    }
  });
  return squares;
}

}  // namespace

// Features sum to zero over the whole series, so only its two ends need to be looked at.
Matrix overlap_sums(const Featured& series, std::size_t max_lag) {
  const std::size_t panels = series.features.panels();
  const bool single = series.features.cells_per_unit == 0;
  const std::size_t width = single ? 1 : panels * kPanel;
  Matrix sums(2 * max_lag + 1, width);
  const View last = series.values.slice(series.values.size() - max_lag, max_lag);
  const View first = series.values.slice(0, max_lag);
  if (single) {
    std::copy(last.begin(), last.end(), sums.row(0));
    std::copy(first.begin(), first.end(), sums.row(max_lag) + 1);
  } else {
    series.features.evaluate(last, 0, panels, sums.row(0), kPanel, width);
    series.features.evaluate(first, 0, panels, sums.row(max_lag) + width, kPanel, width);
  }
  for (std::size_t j = 1; j <= max_lag; ++j) {
    for (std::size_t a = 0; a < width; ++a) {
      sums(max_lag + j, a) = sums(max_lag + j - 1, a) - sums(max_lag + j, a);
      sums(max_lag - j, a) = sums(max_lag - j + 1, a) - sums(max_lag - j, a);
    }
  }
  return sums;
}

void centre_products(const Design& design, const Matrix& x_sums, const Matrix& y_sums,
                     double* products) {
  for (std::size_t i = 0; i < design.weights.size(); ++i) {
    const std::size_t at = design.max_lag + design.lag(i);
    products[at] -= x_sums(at, 0) * y_sums(2 * design.max_lag - at, 0) / design.overlap(i);
  }
}

BlockCorrelator::Source feature_source(const Featured& series) {
  return [series](std::size_t first, std::size_t count, double* out, std::size_t panel_stride) {
    series.features.evaluate(series.values.slice(first, count), 0, series.features.panels(), out,
                             panel_stride, BlockCorrelator::kTimeStride);
  };
}

std::size_t feature_channels(const FeatureMap& features) {
  return round_up(features.rank(), kGroup);
}

std::vector<Tile> feature_tiles(const FeatureMap& x, const FeatureMap& y) {
  const std::vector<std::size_t> counts =
      kept_pairs(group_variances(x), group_variances(y), kEcfTolerance);
  std::vector<Tile> tiles;
  for (std::size_t p = 0; p < counts.size(); ++p) {
    const std::size_t channels = counts[p] * kGroup;
    for (std::size_t q = 0; q < channels; q += kPanel)
      tiles.push_back({p, q / kPanel, std::min(kPanel, channels - q)});
  }
  return tiles;
}

std::vector<double> tile_squares(const Design& design, const BlockCorrelator& correlator,
                                 const std::vector<Tile>& tiles, double* cross,
                                 const Matrix& x_sums, const Matrix& y_sums) {
  const std::size_t max_lag = design.max_lag, count = design.weights.size();
  std::vector<double> squares(count);
  Buffer products((2 * max_lag + 1) * BlockCorrelator::kTile);
  for (const Tile& tile : tiles) {
    correlator.invert(cross, tile.columns, products.data());
    cross += correlator.cross_size();
    vectorized([&](auto simd) {
      using Pack = PackOf<decltype(simd)>;
      for (std::size_t i = 0; i < count; ++i) {
        const std::size_t at = max_lag + design.lag(i);
        const double share = 1.0 / static_cast<double>(design.overlap(i));
        const double* y_row = y_sums.row(2 * max_lag - at) + tile.y * kPanel;
        Pack total{};
        for (std::size_t lane = 0; lane < tile.columns; lane += simd.kLanes) {
          const Pack y_means =
              (y_sums.cols == 1 ? Pack{lane == 0 ? *y_row : 0} : simd.load(y_row + lane)) * share;
          Pack part{};
          for (std::size_t a = 0; a < std::min(kGroup, x_sums.cols); ++a) {
            const Pack centred =
                simd.load(&products[at * BlockCorrelator::kTile + a * kPanel + lane]) -
                x_sums(at, tile.x * kGroup + a) * y_means;
            part += centred * centred;
          }
          total += simd.lane_numbers() < simd.broadcast(tile.columns - lane) ? part : Pack{};
        }
        squares[i] += lane_sum(total) * share;
      }
    });
  }
  return squares;
}

LagSquares lag_squares(const Design& design, const Prepared& x, const Prepared& y) {
  if (x.is_single() && y.is_single()) {
    LagSquares result{std::vector<double>(design.weights.size()),
                      cross_products(x.values(), y.values(), design.max_lag, design.ends)};
    if (design.centred) {
      centre_products(design, overlap_sums(x, design.max_lag), overlap_sums(y, design.max_lag),
                      result.products.data());
    }
    design.to_squares(result.products.data(), result.squares.data());
    return result;
  }
  if (design.max_lag <= BlockCorrelator::kMaxLag) {
    const BlockCorrelator correlator(design.n, design.max_lag, design.ends);
    const std::vector<Tile> tiles = feature_tiles(x.features, y.features);
    if (tiles.size() * correlator.cross_size() <= kMostCrossSpectra) {
      std::vector<double> squares = squares_with_rare_values(design, correlator, tiles, x, y);
      if (!squares.empty()) return {std::move(squares), {}};
      return {squares_by_blocks(design, correlator, tiles, x, y), {}};
    }
  }
  return {squares_by_long_ffts(design, x, y), {}};
}

}  // namespace tsdep::detail
