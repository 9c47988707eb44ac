#include "independence/calibration/feature_spectra.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/fft.hpp"
#include "numerics/linear_algebra.hpp"
#include "numerics/parallel.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// The faintest features, with this share of the variance between them, count as white.
constexpr double kWhiteShare = 0.005;
constexpr std::size_t kMostCombinedPanels = 2;
// A longer series makes two features at a time, to save memory.
constexpr std::size_t kLongestWholePanel = 1 << 18;
constexpr std::size_t kPiece = 128;
constexpr std::size_t kShortestBlock = 4, kFewestBlocks = 8;

// The combination whose sums over blocks vary most beyond those of white noise.
std::vector<double> persistent_direction(const Design& design, const Prepared& series) {
  const FeatureMap& features = series.features;
  const std::size_t panels = std::min(features.panels(), kMostCombinedPanels);
  const std::size_t width = panels * kPanel, rank = std::min(width, features.rank());
  const std::size_t half =
      std::clamp<std::size_t>(design.weights.size() / 2, 1, 1 + series.n / (2 * kFewestBlocks));
  const std::size_t halves = series.n / half;
  // Centred, so that a series and its reverse have the same blocks.
  const std::size_t start = (series.n - halves * half) / 2;
  Matrix sums(halves, width), products(width, width), excess(rank, rank);
  Buffer rows(half * width);
  for (std::size_t b = 0; b < halves; ++b) {
    features.evaluate(series.values().slice(start + b * half, half), 0, panels, rows.data(), kPanel,
                      width);
    vectorized([=, in = rows.data(), out = sums.row(b)](auto simd) {
      for (std::size_t a = 0; a < width; a += simd.kLanes) {
        PackOf<decltype(simd)> total{};
        for (std::size_t t = 0; t < half; ++t) total += simd.load(in + t * width + a);
        store(out + a, total);
        if (b > 0) store(out + a - width, simd.load(out + a - width) + total);
      }
    });
  }
  const Rows blocks{sums.row(0), halves - 1, width};
  add_outer_products(blocks, blocks, products.row(0));
  for (std::size_t a = 0; a < rank; ++a) std::copy_n(products.row(a), rank, excess.row(a));
  for (std::size_t a = 0; a < rank; ++a) {
    excess(a, a) -= 2.0 * half * (halves - 1) * features.variances[a];
  }
  const Matrix vectors = symmetric_eigensystem(excess).vectors;
  return {vectors.row(0), vectors.row(0) + rank};
}

// Of the combinations at right angles to a given one, that with the largest variance.
std::vector<double> widest_direction(const std::vector<double>& variances, View given) {
  const std::size_t rank = given.size();
  double own = 0;
  for (std::size_t a = 0; a < rank; ++a) own += variances[a] * square(given[a]);
  Matrix left(rank, rank);
  for (std::size_t a = 0; a < rank; ++a) {
    for (std::size_t b = 0; b < rank; ++b) {
      left(a, b) =
          (a == b ? variances[a] : 0) + given[a] * given[b] * (own - variances[a] - variances[b]);
    }
  }
  const Matrix vectors = symmetric_eigensystem(left).vectors;
  return {vectors.row(0), vectors.row(0) + rank};
}

// Transforms the first n values of `work`, which it spoils.
void add_periodogram(Buffer& work, std::size_t n, const RealFft& fft, std::vector<double>& total) {
  std::fill(work.data() + n, work.data() + work.size(), 0.0);
  fft.forward(work);
  total.resize(fft.bins());
  vectorized([z = work.data(), out = total.data(), bins = total.size(), share = 1.0 / n] {
    for (std::size_t j = 0; j < bins; ++j)
      out[j] += (z[2 * j] * z[2 * j] + z[2 * j + 1] * z[2 * j + 1]) * share;
  });
}

std::vector<double> periodogram_of(View values, const RealFft& fft, Buffer& work) {
  std::vector<double> periodogram;
  std::copy(values.begin(), values.end(), work.data());
  add_periodogram(work, values.size(), fft, periodogram);
  return periodogram;
}

// The blocks start at every place on the circle, and each length's sums come from the last one's.
std::vector<double> block_skewness(View values) {
  const std::size_t n = values.size();
  std::vector<double> skewness;
  Buffer sums(n);
  std::vector<double> wrapped;
  std::copy(values.begin(), values.end(), sums.data());
  for (std::size_t block = 2; kFewestBlocks * block <= n; block *= 2) {
    wrapped.assign(sums.data(), sums.data() + block / 2);
    const auto [second, third] =
        vectorized([=, x = sums.data(), first = wrapped.data(), half = block / 2](auto simd) {
          PackOf<decltype(simd)> squares{}, cubes{};
          std::size_t t = 0;
          for (; t + half + simd.kLanes <= n; t += simd.kLanes) {
            const auto window = simd.load(x + t) + simd.load(x + t + half);
            store(x + t, window);
            squares += window * window;
            cubes += window * window * window;
          }
          std::pair totals(lane_sum(squares), lane_sum(cubes));
          for (; t < n; ++t) {
            x[t] += t + half < n ? x[t + half] : first[t + half - n];
            totals.first += x[t] * x[t];
            totals.second += x[t] * x[t] * x[t];
          }
          return std::pair(totals.first / n, totals.second / n);
        });
    if (block < kShortestBlock) continue;
    const double own = second > 1e-20 ? third / (second * std::sqrt(second)) : 0;
    skewness.push_back(own * std::sqrt(std::sqrt(static_cast<double>(block) / n)));
  }
  return skewness;
}

PowerSums powers_of(double x) { return {x, x * x, x * x * x, x * x * x * x}; }

void add_group(std::vector<double> periodogram, PowerSums variances, FeatureSpectra& spectra) {
  for (double& ordinate : periodogram) ordinate = std::max(0.0, ordinate / variances[0]);
  spectra.groups.push_back({std::move(periodogram), variances});
}

void describe_features(const Design& design, const Prepared& series, const RealFft& fft,
                       FeatureSpectra& spectra) {
  const std::vector<double>& variances = series.features.variances;
  std::vector<std::vector<double>> directions{persistent_direction(design, series)};
  if (variances.size() > 1) directions.push_back(widest_direction(variances, directions[0]));
  const std::size_t n = series.n, combined = directions[0].size();
  const double trace = series.traits.trace;
  Matrix combinations(directions.size(), n);
  std::vector<double> rest;
  spectra.norms.resize(n);
  double white = trace;
  std::size_t count = 0;
  while (count < variances.size() && (count < combined || white >= kWhiteShare * trace))
    white -= variances[count++];
  std::vector<Buffer> work(std::min(count, n <= kLongestWholePanel ? kPanel : 2));
  for (Buffer& one : work) one = fft.buffer();
  for (std::size_t first = 0; first < count; first += work.size()) {
    const std::size_t size = std::min(work.size(), count - first);
    for (std::size_t start = 0; start < n; start += kPiece) {
      double rows[kPanel * kPiece];
      const std::size_t length = std::min(kPiece, n - start);
      series.features.evaluate_rows(series.values().slice(start, length), first, size, rows,
                                    kPiece);
      vectorized([&, norms = &spectra.norms[start]] {
        for (std::size_t a = first; a < first + size; ++a) {
          const double* row = rows + (a - first) * kPiece;
          std::copy_n(row, length, &work[a - first][start]);
          for (std::size_t t = 0; t < length; ++t) norms[t] += row[t] * row[t];
          for (std::size_t i = 0; a < combined && i < directions.size(); ++i) {
            double* out = combinations.row(i) + start;
            const double share = directions[i][a];
            for (std::size_t t = 0; t < length; ++t) out[t] += share * row[t];
          }
        }
      });
    }
    for (std::size_t a = 0; a < size; ++a) {
      check_interrupt();
      add_periodogram(work[a], n, fft, rest);
    }
  }
  work.resize(1);
  for (double& norm : spectra.norms) norm /= trace - white;
  for (double& ordinate : rest) ordinate += white;
  spectra.skewness = block_skewness({combinations.row(0), n});

  PowerSums others{};
  for (const double variance : variances) {
    for (std::size_t m = 0; m < others.size(); ++m) others[m] += powers_of(variance)[m];
  }
  for (std::size_t i = 0; i < directions.size(); ++i) {
    std::vector<double> periodogram = periodogram_of({combinations.row(i), n}, fft, work[0]);
    for (std::size_t j = 0; j < rest.size(); ++j) rest[j] -= periodogram[j];
    const PowerSums own = powers_of(dot(combinations.row(i), combinations.row(i), n) / n);
    for (std::size_t m = 0; m < own.size(); ++m) others[m] = std::max(0.0, others[m] - own[m]);
    add_group(std::move(periodogram), own, spectra);
  }
  if (others[0] > kEcfTolerance * trace) add_group(std::move(rest), others, spectra);
}

}  // namespace

const FeatureSpectra& FeatureSpectra::of(const Design& design, const Prepared& series) {
  return series.spectra.get([&] {
    auto spectra = std::make_shared<FeatureSpectra>();
    const RealFft fft(fast_length(series.n));
    spectra->length = fft.length();
    if (series.is_single()) {
      Buffer work = fft.buffer();
      add_group(periodogram_of(series.values(), fft, work), powers_of(1), *spectra);
      spectra->skewness = block_skewness(series.values());
    } else {
      describe_features(design, series, fft, *spectra);
    }
    return spectra;
  });
}

}  // namespace tsdep::detail
