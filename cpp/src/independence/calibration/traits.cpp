#include "independence/calibration/traits.hpp"

#include <algorithm>
#include <cmath>

#include "independence/design.hpp"
#include "numerics/vector_math.hpp"
#include "series/autocorrelation_profile.hpp"

namespace tsdep::detail {
namespace {

// The first panel holds nearly all of the variance, and all of the dependence worth looking for.
constexpr std::size_t kProfiledFeatures = 3;
// In standard errors of a normal series' kurtosis. About 1% of such series exceed it.
constexpr double kHeavyTailThreshold = 3;
constexpr double kClip = 3;

std::vector<double> square_norms(View values, const FeatureMap& features) {
  std::vector<double> norms(values.size());
  if (features.cells_per_unit == 0) {
    vectorized([=, out = norms.data()] {
      for (std::size_t t = 0; t < values.size(); ++t) out[t] = values[t] * values[t];
    });
    return norms;
  }
  constexpr std::size_t kPiece = 32;
  const std::size_t width = features.panels() * kPanel;
  Buffer rows(kPiece * width);
  for (std::size_t first = 0; first < values.size(); first += kPiece) {
    const std::size_t count = std::min(kPiece, values.size() - first);
    features.evaluate(values.slice(first, count), 0, features.panels(), rows.data(), kPanel, width);
    vectorized([=, row = rows.data(), out = &norms[first]](auto simd) {
      using Pack = PackOf<decltype(simd)>;
      for (std::size_t t = 0; t < count; ++t) {
        Pack total{};
        for (std::size_t a = 0; a < width; a += simd.kLanes) {
          total += simd.load(row + t * width + a) * simd.load(row + t * width + a);
        }
        out[t] = lane_sum(total);
      }
    });
  }
  return norms;
}

// The values of the greatest size, greatest first.
std::array<double, Traits::kOutliers> extreme_values(View values) {
  std::array<double, Traits::kOutliers> extremes{};
  vectorized([&] {
    constexpr std::size_t kPiece = 32;
    for (std::size_t first = 0; first < values.size(); first += kPiece) {
      const std::size_t last = std::min(first + kPiece, values.size());
      const double least = std::abs(extremes.back());
      std::int64_t over = 0;
      for (std::size_t t = first; t < last; ++t) over += std::abs(values[t]) > least ? 1 : 0;
      for (std::size_t t = first; over > 0 && t < last; ++t) {
        if (std::abs(values[t]) <= std::abs(extremes.back())) continue;
        std::size_t place = extremes.size() - 1;
        for (; place > 0 && std::abs(values[t]) > std::abs(extremes[place - 1]); --place) {
          extremes[place] = extremes[place - 1];
        }
        extremes[place] = values[t];
      }
    }
  });
  // With fewer values than that away from 0, the gaps repeat one that the features are defined at.
  for (double& value : extremes) value = value == 0 ? values[0] : value;
  return extremes;
}

void describe_autocorrelation(const Design& design, View values, const FeatureMap& features,
                              Traits& traits) {
  const std::vector<double> sample = profile_sample(values);
  std::vector<double> feature = sample;
  for (std::size_t a = 0; a < std::min(kProfiledFeatures, features.rank()); ++a) {
    if (features.cells_per_unit != 0) features.evaluate_one(sample, a, feature.data());
    const AutocorrelationProfile profile = autocorrelation_profile(feature, values.size());
    const std::vector<double>& rho = profile.components;
    const double variance = features.variances[a];
    traits.dependent = traits.dependent || profile.significant;
    traits.autocorrelation.resize(rho.size());
    traits.autocorrelation_noise = dot(profile.noise.data(), profile.noise.data(), rho.size());
    for (std::size_t i = 0; i < rho.size(); ++i)
      traits.autocorrelation[i] += variance / traits.trace * rho[i];
    for (std::size_t i = 0; i < design.white.weight_overlap.size(); ++i) {
      traits.lag_covariance += variance * variance / traits.square_trace *
                               design.white.weight_overlap[i] *
                               (rho[i] * rho[i] - profile.noise[i]);
    }
  }
}

// The square of a sum over span + 1 lags sees the autocorrelations through a triangular window.
void describe_windows(const Design& design, Traits& traits) {
  const std::vector<std::size_t> lags = profile_lags(design.n);
  const double base = design.span + 1.0;
  const auto triangle = [&](double gap) { return std::max(0.0, 1 - std::abs(gap) / base); };
  const auto is_single = [&](std::size_t i) { return lags[i] == i + 1; };
  traits.windowed_autocorrelation.resize(lags.size());
  for (std::size_t i = 0; i < lags.size(); ++i) {
    const double width = is_single(i) ? 1 : 8.0 * lags[i] / 11;
    traits.window_bias += std::sqrt(2 * width) * traits.autocorrelation[i] * triangle(lags[i]);
    if (!is_single(i))
      traits.windowed_autocorrelation[i] = std::min(base, width) * traits.autocorrelation[i];
    for (std::size_t j = 0; is_single(i) && j < lags.size() && is_single(j); ++j) {
      const double gap = static_cast<double>(lags[i]) - static_cast<double>(lags[j]);
      traits.windowed_autocorrelation[i] +=
          (triangle(gap) + triangle(lags[i] + lags[j])) * traits.autocorrelation[j];
    }
  }
  // The variance weights the spectrum by the window twice, where the mean does so once.
  const double power = design.window_power(), bias = traits.window_bias;
  double linear = bias, quadratic = bias * bias;
  for (std::size_t i = 0; i < lags.size(); ++i) {
    const double windowed = traits.windowed_autocorrelation[i];
    if (is_single(i)) linear += std::sqrt(2.0) * triangle(lags[i]) * windowed;
    quadratic += design.white.weight_overlap[i] * (windowed * windowed - 2 * power / design.n);
  }
  traits.lag_covariance = (2 * linear + quadratic) / power - bias * (2 + bias);
}

void describe_sizes(View interior, std::size_t n, const FeatureMap& features, Traits& traits) {
  const auto extremes = extreme_values(interior);
  std::vector<double> largest = square_norms({extremes.data(), extremes.size()}, features);
  std::sort(largest.rbegin(), largest.rend());
  std::copy(largest.begin(), largest.end(), traits.outliers.begin());

  const std::vector<double> sample = profile_sample(interior);
  std::vector<double> norms = square_norms(sample, features);
  const double mean = sum(norms) / norms.size();
  double mean_square = dot(norms.data(), norms.data(), norms.size()) / norms.size();
  if (sample.size() < interior.size()) {
    // The stretches may have missed the outliers, or caught too many of them.
    for (const double norm : norms) {
      if (norm >= largest.back()) mean_square -= norm * norm / norms.size();
    }
    mean_square += dot(largest.data(), largest.data(), largest.size()) / interior.size();
  }
  const double variance = std::max(0.0, mean_square - mean * mean);
  traits.excess = variance / traits.square_trace - 2;

  // The norm itself has lighter tails, and shows clustering more clearly.
  vectorized([size = norms.size(), x = norms.data()] {
    for (std::size_t t = 0; t < size; ++t) x[t] = std::sqrt(x[t]);
  });
  AutocorrelationProfile profile = autocorrelation_profile(norms, n);
  traits.clustered = profile.significant;
  traits.volatility = std::move(profile.components);
  for (double& component : traits.volatility) component *= variance;
}

double clipped_skewness(View values) {
  const auto [first, second, third] = vectorized([=](auto simd) {
    PackOf<decltype(simd)> sums{}, squares{}, cubes{};
    const auto add = [&](const auto& value) TSDEP_INLINED {
      const auto clipped = pack_min(pack_max(value, simd.broadcast(-kClip)), simd.broadcast(kClip));
      sums += clipped;
      squares += clipped * clipped;
      cubes += clipped * clipped * clipped;
    };
    std::size_t t = 0;
    for (; t + simd.kLanes <= values.size(); t += simd.kLanes) add(simd.load(values.data() + t));
    for (; t < values.size(); ++t) add(PackOf<decltype(simd)>{values[t]});
    return std::array{lane_sum(sums), lane_sum(squares), lane_sum(cubes)};
  });
  const double n = values.size(), mean = first / n, variance = second / n - mean * mean;
  const double centred = third / n - mean * (3 * variance + mean * mean);
  return centred / (variance * std::sqrt(variance));
}

// A few zeros may be values that equal the mean, and are too few to matter if they are gaps.
bool has_zeros(View values) {
  return 100 * vectorized([=] {
           std::size_t zeros = 0;
           for (const double value : values) zeros += value == 0 ? 1 : 0;
           return zeros;
         }) >
         values.size();
}

}  // namespace

void describe_traits(const Design& design, View values, const FeatureMap& features,
                     Traits& traits) {
  const std::size_t n = values.size(), edge = traits.edge;
  traits.trace = sum(features.variances);
  traits.square_trace = dot(features.variances.data(), features.variances.data(), features.rank());
  traits.edge_surplus = dot(values.data(), values.data(), edge) +
                        dot(values.end() - edge, values.end() - edge, edge) - 2.0 * edge;
  for (std::size_t i = 0; i < edge; ++i) {
    traits.edge_largest =
        std::max({traits.edge_largest, square(values[i]), square(values[n - 1 - i])});
  }
  if (design.calibration == Calibration::asymptotic || design.calibration == Calibration::shift ||
      (design.calibration == Calibration::studentized && design.span == 0)) {
    return;
  }
  describe_autocorrelation(design, values, features, traits);
  if (design.span > 0) describe_windows(design, traits);
  describe_sizes(values.slice(edge, n - 2 * edge), n, features, traits);
  traits.volatility.resize(traits.autocorrelation.size());
  traits.has_zeros = has_zeros(values);
  traits.uneven = traits.clustered || traits.has_zeros ||
                  traits.excess > kHeavyTailThreshold * std::sqrt(24.0 / n);
  if (traits.uneven && features.cells_per_unit == 0) traits.skewness = clipped_skewness(values);
}

}  // namespace tsdep::detail
