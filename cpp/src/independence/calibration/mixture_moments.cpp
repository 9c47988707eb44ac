#include "independence/calibration/mixture_moments.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// Disturbed ends that add less than this to the sum, in standard deviations, are ignored for speed.
constexpr double kSmallestEdgeEffect = 0.01;

// The autocorrelation of powers sits in runs of large values, which the profiles clip. Only about
// half of it shows, so what rises out of the noise counts twice. Tuned on the size of C(2, 2) for
// GARCH(0.10, 0.88) series of 100 points. Only an explicit "mixture" has it: by default, such
// series take Bartlett's law.
double hidden_by_clipping(const Traits& a, const Traits& b, double shared) {
  if (!a.is_power || !b.is_power) return 0;
  return std::max(0.0, shared - std::sqrt(a.autocorrelation_noise) / 2);
}

}  // namespace

ProfilePanel::ProfilePanel(const Design& design, const Prepared* series, std::size_t count)
    : span_(design.span), rows_(Buffer::zeros(3 * kPanel * design.white.weight_overlap.size())) {
  for (std::size_t lane = 0; lane < count; ++lane) {
    const Traits& own = series[lane].traits;
    const std::vector<double>& seen =
        span_ > 0 ? own.windowed_autocorrelation : own.autocorrelation;
    for (std::size_t i = 0; i < seen.size(); ++i) {
      double* row = rows_.data() + 3 * kPanel * i + lane;
      row[0] = seen[i];
      row[kPanel] = own.volatility[i];
      row[2 * kPanel] = 2 * design.white.weight_overlap[i];
    }
  }
}

void ProfilePanel::share_with(const Traits& partner, SharedProfiles* out) const {
  const View plain = partner.autocorrelation, volatility = partner.volatility;
  const View seen = span_ > 0 ? View(partner.windowed_autocorrelation) : plain;
  vectorized([=, rows = rows_.data()](auto simd) {
    for (std::size_t lane = 0; lane < kPanel; lane += simd.kLanes) {
      PackOf<decltype(simd)> sums[3] = {};
      for (std::size_t i = 0; i < plain.size(); ++i) {
        const double* row = rows + 3 * kPanel * i + lane;
        sums[0] += plain[i] * simd.load(row);
        sums[1] += volatility[i] * simd.load(row + kPanel);
        sums[2] += simd.load(row + 2 * kPanel) * (seen[i] * simd.load(row));
      }
      double values[3][kPanel];
      for (std::size_t m = 0; m < 3; ++m) store(values[m], sums[m]);
      for (std::size_t k = 0; k < simd.kLanes; ++k)
        out[lane + k] = {values[0][k], values[1][k], values[2][k]};
    }
  });
}

MomentEffects::MomentEffects(const Design& design, const Traits& a, const Traits& b,
                             const SharedProfiles& profiles) {
  const ChiSquareMixture& law = design.white.mixture;
  const double share = design.white.row_share, degrees = design.white.degrees;
  white = {law.mean() * a.trace * b.trace, law.variance() * a.square_trace * b.square_trace};
  const double shared = profiles.autocorrelation;
  // The sum over all n lags is fixed by the two spectra (Parseval), so a test that covers more of
  // them has less room to vary.
  const double covered = std::min(1.0, degrees * share);

  shared_autocorrelation = shared;
  const double hidden =
      design.calibration == Calibration::mixture ? hidden_by_clipping(a, b, shared) : 0;
  level = std::max(kLeastLevel, 1 + shared + hidden + (a.window_bias + b.window_bias));
  const double tied =
      design.span == 0 ? profiles.lag_covariance : profiles.lag_covariance / design.window_power();
  lag_covariance =
      ((a.lag_covariance + b.lag_covariance) + tied - 2 * shared * covered) / square(level);
  clustering = square(law.mean()) * profiles.volatility * share / white.variance;
  kurtosis = a.excess * b.excess * share;
  tails = (kurtosis / 2 - 3 * share) * (1 - covered);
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
  const double share = design.white.row_share, surplus = a.edge_surplus * b.edge_surplus * share;
  if (half == 0 || square(surplus) < square(kSmallestEdgeEffect) * moments.variance) return moments;

  // u has room on either side for every lag at which the ends still meet.
  const std::ptrdiff_t width = 2 * half, reach = std::min<std::ptrdiff_t>(width, design.max_lag);
  const std::ptrdiff_t lags = round_up(2 * reach + 1, kPanel);
  std::vector<double> work(2 * width + 2 * lags + 2 * (width + 1));
  double *u = work.data(), *v = u + width + lags, *products = v + width;
  double *u_before = products + lags, *v_before = u_before + width + 1;
  for (std::ptrdiff_t i = 0; i < width; ++i) {
    const std::ptrdiff_t row = i < half ? n - half + i : i - half;
    u_before[i + 1] = u_before[i] + square(u[reach + i] = x.buffer[row]);
    v_before[i + 1] = v_before[i] + square(v[i] = y.buffer[row]);
  }
  vectorized([=](auto simd) {
    for (std::ptrdiff_t k = 0; k < lags; k += simd.kLanes) {
      PackOf<decltype(simd)> even{}, odd{};
      const std::ptrdiff_t first =
          std::max<std::ptrdiff_t>(0, reach - k - static_cast<std::ptrdiff_t>(kPanel)) / 2 * 2;
      for (std::ptrdiff_t t = first; t < std::min(width, width + reach - k); t += 2) {
        even += v[t] * simd.load(u + k + t);
        odd += v[t + 1] * simd.load(u + k + t + 1);
      }
      store(products + k, even + odd);
    }
  });
  const double u_total = u_before[width], v_total = v_before[width];
  const double u_rest = (n - u_total) / (n - width), v_rest = (n - v_total) / (n - width);
  double mean_change = 0, variance_change = 0;
  for (std::size_t i = 0; i < design.weights.size(); ++i) {
    const std::ptrdiff_t lag = std::clamp<std::ptrdiff_t>(design.lag(i), -reach, reach);
    const std::ptrdiff_t count = width - std::abs(lag);
    const double u_unmet = lag >= 0 ? u_before[lag] : u_total - u_before[count];
    const double v_unmet = lag >= 0 ? v_total - v_before[count] : v_before[-lag];
    const double centre = square(products[reach + lag]) * share;
    const double spread =
        (u_unmet * v_rest + v_unmet * u_rest + (n - 2 * width + count) * u_rest * v_rest) * share;
    mean_change += design.weights[i] * (centre + spread - 1);
    variance_change += square(design.weights[i]) * (4 * centre * spread + 2 * spread * spread - 2);
  }
  return {moments.mean + mean_change,
          std::max(kLeastVarianceShare * moments.variance, moments.variance + variance_change)};
}

}  // namespace tsdep::detail
