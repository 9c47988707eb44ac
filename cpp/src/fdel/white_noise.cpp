// The portmanteau test: G = (cos l, ..., cos(lags l)) with target zero.
#include <numeric>

#include "fdel/assumptions.hpp"
#include "fdel/calibration.hpp"
#include "fdel/dual.hpp"
#include "fdel/mean_equations.hpp"
#include "fdel/system.hpp"
#include "numerics/linear_algebra.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::fdel {

using namespace internal;

namespace {

// The limit laws are trusted from this many observations for each lag.
constexpr std::size_t kLengthPerLag = 800;

double statistic(Matrix cosines, View periodogram, double precision) {
  vectorized([&] {
    for (std::size_t a = 0; a < cosines.rows; ++a) {
      double* row = cosines.row(a);
      for (std::size_t j = 0; j < periodogram.size(); ++j) row[j] *= periodogram[j];
    }
  });
  return 4 * solve_dual(cosines, precision).value;
}

// Random signs remove every autocorrelation and keep the sizes of the values in their places. The
// law is then right for heavy tails and clustered volatility, where a Gaussian draw's is not.
Sample with_random_signs(View centred, Random& random) {
  const RealFft fft(centred.size());
  StandardizedDft dft{centred.size(), {}, fft.buffer()};
  std::uint64_t bits = 0;
  for (std::size_t t = 0; t < centred.size(); ++t, bits >>= 1) {
    if (t % 64 == 0) bits = random();
    dft.bins[t] = centred[t] * (static_cast<int>(bits & 1) * 2 - 1);
  }
  fft.forward(dft.bins);
  return Sample(std::move(dft));
}

// For a martingale difference, the statistic tends to a sum of chi-squares whose weights are the
// eigenvalues of the sample autocorrelations' covariance.
double volatile_log_tail(View standardized, std::size_t lags, double value) {
  const std::size_t n = standardized.size();
  Matrix products(lags, n);
  for (std::size_t k = 1; k <= lags; ++k) {
    for (std::size_t t = k; t < n; ++t) products(k - 1, t) = standardized[t] * standardized[t - k];
  }
  Vector weights = symmetric_eigenvalues(gram(products));
  for (double& weight : weights) weight /= n;
  return mixture_log_tail(weights, value);
}

Calibration choose(const CalibrationOptions& options, View standardized, std::size_t lags) {
  constexpr double kHarmlessInflation = 1.03;
  if (options.method == Calibration::mixture) return Calibration::mixture;
  const Calibration usual = choose_calibration(
      options, standardized.size() >= std::max(kLongSeries, kLengthPerLag * lags));
  if (options.method != Calibration::automatic || usual == Calibration::simulated) return usual;
  return variance_inflation(standardized, lags) > kHarmlessInflation ? Calibration::mixture : usual;
}

}  // namespace

RatioTest white_noise_test(View x, const WhiteNoiseOptions& options) {
  require_length(x, options.name);
  const std::size_t n = x.size(), most = std::min(kMaxEquations, (n - 1) / 2 * 2 / 3);
  require(options.lags >= 1 && static_cast<std::size_t>(options.lags) <= most, "lags is ",
          options.lags, "; for the ", n, " observations of ", options.name, " give from 1 to ",
          most);
  require_room(options.lags, n);
  RatioTest test;
  test.df = options.lags;
  test.nobs = n;
  const Sample sample = read_sample(x, options.name, &test.warnings);
  Vector centred(n);
  standardize(x, options.name, centred.data());
  test.calibration = choose(options.calibration, centred, test.df);

  std::vector<int> lags(options.lags);
  std::iota(lags.begin(), lags.end(), 1);
  const Matrix cosines = lag_cosines(lags, n);
  test.statistic = statistic(cosines, sample.periodogram, kFullPrecision);
  if (test.calibration == Calibration::mixture) {
    test.logpvalue = volatile_log_tail(centred, test.df, test.statistic);
    test.pvalue = std::exp(test.logpvalue);
    return test;
  }
  calibrate(test, options.calibration, [&] {
    return NullLaw{[&](Random& random) {
      return statistic(cosines, with_random_signs(centred, random).periodogram, kDrawPrecision);
    }};
  });
  return test;
}

}  // namespace tsdep::fdel
