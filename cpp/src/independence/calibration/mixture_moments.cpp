#include "independence/calibration/mixture_moments.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// Disturbed ends that add less than this to the sum, in standard deviations, are ignored for speed.
constexpr double kSmallestEdgeEffect = 0.01;

// The sums of products of the two series' profiles: of their autocorrelations, of their
// volatility, and of their autocorrelations as far as they tie lags together. They share a pass,
// for the sake of screens.
std::array<double, 3> shared_profiles(const Design& design, const Traits& a, const Traits& b) {
  const double* first = (design.span > 0 ? a.windowed_autocorrelation : a.autocorrelation).data();
  const double* second = (design.span > 0 ? b.windowed_autocorrelation : b.autocorrelation).data();
  return vectorized([&, first, second, count = a.autocorrelation.size()](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    Pack shared{}, volatility{}, covariance{};
    std::size_t i = 0;
    for (; i + simd.kLanes <= count; i += simd.kLanes) {
      shared += simd.load(&a.autocorrelation[i]) * simd.load(second + i);
      volatility += simd.load(&a.volatility[i]) * simd.load(&b.volatility[i]);
      covariance += simd.load(&design.white.weight_overlap[i]) *
                    (simd.load(first + i) * simd.load(second + i));
    }
    std::array sums{lane_sum(shared), lane_sum(volatility), 2 * lane_sum(covariance)};
    for (; i < count; ++i) {
      sums[0] += a.autocorrelation[i] * second[i];
      sums[1] += a.volatility[i] * b.volatility[i];
      sums[2] += 2 * design.white.weight_overlap[i] * (first[i] * second[i]);
    }
    return sums;
  });
}

// The autocorrelation of powers sits in runs of large values, which the profiles clip. Only about
// half of it shows, so what rises out of the noise counts twice. Tuned on the size of C(2, 2) for
// GARCH(0.10, 0.88) series of 100 points. Only an explicit "mixture" has it: by default, such
// series take Bartlett's law.
double hidden_by_clipping(const Traits& a, const Traits& b, double shared) {
  if (!a.is_power || !b.is_power) return 0;
  return std::max(0.0, shared - std::sqrt(a.autocorrelation_noise) / 2);
}

}  // namespace

MomentEffects::MomentEffects(const Design& design, const Traits& a, const Traits& b) {
  const ChiSquareMixture& law = design.white.mixture;
  const double n = design.n, degrees = 2 * square(law.mean()) / law.variance();
  white = {law.mean() * a.trace * b.trace, law.variance() * a.square_trace * b.square_trace};
  const auto [shared, shared_volatility, shared_covariance] = shared_profiles(design, a, b);
  // The sum over all n lags is fixed by the two spectra (Parseval), so a test that covers more of
  // them has less room to vary.
  const double covered = std::min(1.0, degrees / n);

  shared_autocorrelation = shared;
  const double hidden =
      design.calibration == Calibration::mixture ? hidden_by_clipping(a, b, shared) : 0;
  level = std::max(kLeastLevel, 1 + shared + hidden + (a.window_bias + b.window_bias));
  lag_covariance = ((a.lag_covariance + b.lag_covariance) +
                    shared_covariance / design.window_power() - 2 * shared * covered) /
                   square(level);
  clustering = square(law.mean()) * shared_volatility / n / white.variance;
  kurtosis = a.excess * b.excess / n;
  tails = (kurtosis / 2 - 3 / n) * (1 - covered);
  conditioning = -degrees * a.autocorrelation_noise / 2;
}

Moments MomentEffects::moments() const {
  const double inflation = 1 + lag_covariance + clustering + tails + conditioning;
  return {white.mean * level,
          white.variance * square(level) * std::max(kLeastVarianceShare, inflation)};
}

Moments given_the_edges(const Design& design, const Prepared& x, const Prepared& y,
                        Moments moments) {
  const Traits &a = x.traits, &b = y.traits;
  const auto n = static_cast<std::ptrdiff_t>(design.n);
  const auto half = static_cast<std::ptrdiff_t>(std::min(a.edge, b.edge));
  const double surplus = std::abs(a.edge_surplus * b.edge_surplus) / n;
  if (half == 0 || surplus < kSmallestEdgeEffect * std::sqrt(moments.variance)) return moments;

  const std::ptrdiff_t width = 2 * half;
  std::vector<double> u(width), v(width);
  for (std::ptrdiff_t i = 0; i < width; ++i) {
    u[i] = x.buffer[(i - half + n) % n];
    v[i] = y.buffer[(i - half + n) % n];
  }
  const double u_total = dot(u.data(), u.data(), width), v_total = dot(v.data(), v.data(), width);
  const double u_rest = (n - u_total) / (n - width), v_rest = (n - v_total) / (n - width);
  double mean_change = 0, variance_change = 0;
  for (std::size_t i = 0; i < design.weights.size(); ++i) {
    const std::ptrdiff_t lag = design.lag(i),
                         count = std::max<std::ptrdiff_t>(0, width - std::abs(lag));
    const double* left = u.data() + std::clamp<std::ptrdiff_t>(lag, 0, width);
    const double* right = v.data() + std::clamp<std::ptrdiff_t>(-lag, 0, width);
    double product = 0, u_met = 0, v_met = 0;
    for (std::ptrdiff_t t = 0; t < count; ++t) {
      product += left[t] * right[t];
      u_met += left[t] * left[t];
      v_met += right[t] * right[t];
    }
    const double centre = product * product / n;
    const double spread = ((u_total - u_met) * v_rest + (v_total - v_met) * u_rest +
                           (n - 2 * width + count) * u_rest * v_rest) /
                          n;
    mean_change += design.weights[i] * (centre + spread - 1);
    variance_change += square(design.weights[i]) * (4 * centre * spread + 2 * spread * spread - 2);
  }
  return {moments.mean + mean_change,
          std::max(kLeastVarianceShare * moments.variance, moments.variance + variance_change)};
}

}  // namespace tsdep::detail
