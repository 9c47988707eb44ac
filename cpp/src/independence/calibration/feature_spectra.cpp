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
  Matrix sums(rank, halves), excess(rank, rank);
  Buffer rows(half * width);
  for (std::size_t b = 0; b < halves; ++b) {
    features.evaluate(series.values().slice(start + b * half, half), 0, panels, rows.data(), kPanel,
                      width);
    for (std::size_t a = 0; a < rank; ++a) {
      for (std::size_t t = 0; t < half; ++t) sums(a, b) += rows[t * width + a];
      if (b > 0) sums(a, b - 1) += sums(a, b);
    }
  }
  const Rows blocks{sums.row(0), rank, halves};
  add_dot_products(blocks, blocks, halves - 1, excess.row(0));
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

void add_periodogram(View values, const RealFft& fft, std::vector<double>& total) {
  const Buffer dft = fft.transform(values);
  total.resize(fft.bins());
  for (std::size_t j = 0; j < total.size(); ++j) {
    total[j] += (square(dft[2 * j]) + square(dft[2 * j + 1])) / values.size();
  }
}

// The blocks start at every place on the circle.
std::vector<double> block_skewness(View values) {
  const std::size_t n = values.size();
  std::vector<double> skewness;
  for (std::size_t block = kShortestBlock; kFewestBlocks * block <= n; block *= 2) {
    double window = sum(values.slice(n - block, block)), second = 0, third = 0;
    for (std::size_t t = 0; t < n; ++t) {
      window += values[t] - values[t < block ? t + n - block : t - block];
      second += window * window / n;
      third += window * window * window / n;
    }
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
  std::vector<double> feature(n), rest;
  spectra.norms.resize(n);
  double white = trace;
  for (std::size_t a = 0; a < variances.size(); ++a) {
    if (a >= combined && white < kWhiteShare * trace) break;
    check_interrupt();
    series.features.evaluate_one(series.values(), a, feature.data());
    add_periodogram(feature, fft, rest);
    for (std::size_t t = 0; t < n; ++t) spectra.norms[t] += square(feature[t]);
    for (std::size_t i = 0; a < combined && i < directions.size(); ++i) {
      for (std::size_t t = 0; t < n; ++t) combinations(i, t) += directions[i][a] * feature[t];
    }
    white -= variances[a];
  }
  for (double& norm : spectra.norms) norm /= trace - white;
  for (double& ordinate : rest) ordinate += white;
  spectra.skewness = block_skewness({combinations.row(0), n});

  PowerSums others{};
  for (const double variance : variances) {
    for (std::size_t m = 0; m < others.size(); ++m) others[m] += powers_of(variance)[m];
  }
  for (std::size_t i = 0; i < directions.size(); ++i) {
    std::vector<double> periodogram;
    add_periodogram({combinations.row(i), n}, fft, periodogram);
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
      std::vector<double> periodogram;
      add_periodogram(series.values(), fft, periodogram);
      add_group(std::move(periodogram), powers_of(1), *spectra);
      spectra->skewness = block_skewness(series.values());
    } else {
      describe_features(design, series, fft, *spectra);
    }
    return spectra;
  });
}

}  // namespace tsdep::detail
