#include "independence/calibrate.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// The largest effects of serial dependence that moving the mixture's moments can absorb: a change
// of the mean in standard deviations, and a relative change of the variance.
constexpr double kMeanTolerance = 0.1;
constexpr double kVarianceTolerance = 0.15;
// The same for heavy tails, as the excess kurtosis of one lag's cross-product.
constexpr double kKurtosisTolerance = 4;
// Two outliers that add less than this, in units of the largest weight, count only in the variance.
constexpr double kSmallestJump = 3;
// Disturbed ends that add less than this to the sum are ignored.
constexpr double kSmallestEdgeEffect = 0.01;

double square(double x) { return x * x; }

double log_add(double a, double b) {
  return std::max(a, b) + std::log1p(std::exp(-std::abs(a - b)));
}

ChiSquareMixture with_features(const ChiSquareMixture& lags, View x_variances, View y_variances) {
  std::vector<ChiSquareMixture::Term> products;
  for (const double a : x_variances) {
    for (const double b : y_variances) products.push_back({a * b, 1});
  }
  return lags.times(ChiSquareMixture(products));
}

// The sums of products of the two series' profiles: of their memory, of their volatility, and of
// their memory as far as it couples the lags. They share a pass, for the sake of screens.
std::array<double, 3> shared_profiles(const Design& design, const Traits& a, const Traits& b) {
  const double* first = (design.span > 0 ? a.windowed_memory : a.memory).data();
  const double* second = (design.span > 0 ? b.windowed_memory : b.memory).data();
  return vectorized([&, first, second, count = a.memory.size()] {
    Pack memory{}, volatility{}, coupling{};
    std::size_t i = 0;
    for (; i + kLanes <= count; i += kLanes) {
      memory += load(&a.memory[i]) * load(second + i);
      volatility += load(&a.volatility[i]) * load(&b.volatility[i]);
      coupling += load(&design.weight_overlap[i]) * (load(first + i) * load(second + i));
    }
    std::array sums{lane_sum(memory), lane_sum(volatility), 2 * lane_sum(coupling)};
    for (; i < count; ++i) {
      sums[0] += a.memory[i] * second[i];
      sums[1] += a.volatility[i] * b.volatility[i];
      sums[2] += 2 * design.weight_overlap[i] * (first[i] * second[i]);
    }
    return sums;
  });
}

}  // namespace

MixtureNull::MixtureNull(const Design& design, const Prepared& x, const Prepared& y)
    : design_(design), x_(x), y_(y) {
  const Traits &a = x.traits, &b = y.traits;
  const double n = design.n;
  const double mean = design.null.mean() * a.trace * b.trace;
  const double variance = design.null.variance() * a.square_trace * b.square_trace;
  const double degrees = 2 * square(design.null.mean()) / design.null.variance();

  // Bartlett's formula for the variance of a cross-product, with the sample autocorrelations.
  // Conditioning on them takes their own noise out of the variance.
  const auto [shared, shared_volatility, shared_coupling] = shared_profiles(design, a, b);
  const double power = design.window_power();
  const double explained = degrees * a.memory_noise / 2;
  // The memory of powers sits in runs of large values, which the profiles clip. Only about half
  // of it shows, as measured on GARCH series, so what rises out of the noise counts twice.
  const double clipped = design.powers ? std::max(0.0, shared - std::sqrt(a.memory_noise) / 2) : 0;
  const double level = std::max(0.2, 1 + shared + clipped + (a.window_bias + b.window_bias));
  const double clustering = square(design.null.mean()) * shared_volatility / n / variance;
  const double kurtosis = a.excess * b.excess / n;
  // The sum over all n lags is fixed by the two spectra, so a test that covers more of them has
  // less room to vary.
  const double covered = std::min(1.0, degrees / n);
  const double coupling =
      (a.coupling + b.coupling) + shared_coupling / power - 2 * shared * covered;
  const double inflation = 1 + coupling / square(level) + clustering +
                           (kurtosis / 2 - 3 / n) * (1 - covered) - explained;
  mean_ = mean * level;
  variance_ = variance * square(level) * std::max(0.3, inflation);

  const auto couples = [](const Traits& one) {
    return one.dependent && one.coupling + 2 * std::abs(one.window_bias) > kVarianceTolerance;
  };
  const bool moves_mean = std::abs(shared) * mean > kMeanTolerance * std::sqrt(variance);
  holds_ = !couples(a) && !couples(b) && !(a.dependent && b.dependent && moves_mean) &&
           !(a.clustered && b.clustered && clustering > kVarianceTolerance) &&
           kurtosis < kKurtosisTolerance;
}

double MixtureNull::log_tail(double sum, double mean, double variance) const {
  const ChiSquareMixture& law = shape();
  return law.log_tail(law.mean() + (sum - mean) * std::sqrt(law.variance() / variance));
}

// Circular whitening leaves a spike where the ends of a persistent series meet, in both series at
// the same time. The products of those few values are taken as given, which makes the lags near 0
// noncentral.
void MixtureNull::condition_on_edges(double& mean, double& variance) const {
  const Traits &a = x_.traits, &b = y_.traits;
  const auto n = static_cast<std::ptrdiff_t>(design_.n);
  const auto half = static_cast<std::ptrdiff_t>(std::min(a.edge, b.edge));
  const double surplus = std::abs(a.edge_surplus * b.edge_surplus) / n;
  if (half == 0 || surplus < kSmallestEdgeEffect * std::sqrt(variance)) return;

  const std::ptrdiff_t width = 2 * half;
  std::vector<double> u(width), v(width);
  for (std::ptrdiff_t i = 0; i < width; ++i) {
    u[i] = x_.buffer[(i - half + n) % n];
    v[i] = y_.buffer[(i - half + n) % n];
  }
  const double u_energy = dot(u.data(), u.data(), width), v_energy = dot(v.data(), v.data(), width);
  const double u_rest = (n - u_energy) / (n - width), v_rest = (n - v_energy) / (n - width);
  double mean_change = 0, variance_change = 0;
  for (std::size_t i = 0; i < design_.weights.size(); ++i) {
    const std::ptrdiff_t lag = design_.lag(i),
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
    const double spread = ((u_energy - u_met) * v_rest + (v_energy - v_met) * u_rest +
                           (n - 2 * width + count) * u_rest * v_rest) /
                          n;
    mean_change += design_.weights[i] * (centre + spread - 1);
    variance_change += square(design_.weights[i]) * (4 * centre * spread + 2 * spread * spread - 2);
  }
  mean += mean_change;
  variance = std::max(0.3 * variance, variance + variance_change);
}

// With heavy tails the law is lumpy: at each lag, with probability 1 / n, a given outlier of x
// meets a given outlier of y and adds a jump. Each such meeting gets a term of its own.
double MixtureNull::log_pvalue(double sum) const {
  if (!x_.is_single() || !y_.is_single()) {
    own_shape_ = with_features(design_.null, x_.features.variances, y_.features.variances);
  }
  double mean = mean_, variance = variance_;
  condition_on_edges(mean, variance);

  const double n = design_.n, unit = x_.features.variances[0] * y_.features.variances[0];
  const auto &x_outliers = x_.traits.outliers, &y_outliers = y_.traits.outliers;
  if (x_outliers[0] * y_outliers[0] < kSmallestJump * unit * n)
    return log_tail(sum, mean, variance);

  std::vector<double> jumps;
  double base_mean = mean, base_variance = variance;
  for (const double a : x_outliers) {
    for (const double b : y_outliers) {
      const double jump = a * b / n;
      if (jump < kSmallestJump * unit) continue;
      jumps.push_back(jump);
      base_mean -= design_.null.mean() * jump / n;
      base_variance -= design_.null.variance() / 2 * jump * (jump + 4 * unit) / n;
    }
  }
  const double kept = std::max(0.2, base_mean / mean);
  base_mean = kept * mean;
  base_variance = std::max(base_variance, shape().variance() * square(kept));
  const double base = log_tail(sum, base_mean, base_variance);
  double total = base;
  for (const double jump : jumps) {
    for (const ChiSquareMixture::Term& lags : design_.jump_weights) {
      const double moved = log_tail(sum, base_mean + lags.weight * jump,
                                    base_variance + 4 * square(lags.weight) * jump * unit * kept);
      if (moved <= base) continue;
      total = log_add(total, std::log(lags.degrees / n * -std::expm1(base - moved)) + moved);
    }
  }
  return std::min(0.0, total);
}

Verdict calibrate(const Design& design, const Prepared& x, const Prepared& y, double sum) {
  const double statistic = design.statistic(sum, x.traits.trace * y.traits.trace,
                                            x.traits.square_trace * y.traits.square_trace);
  const auto from_log = [&](double log_pvalue, Calibration used) {
    return Verdict{statistic, std::exp(log_pvalue), log_pvalue, used};
  };
  if (design.calibration == Calibration::asymptotic) {
    return from_log(design.asymptotic_log_pvalue(statistic), Calibration::asymptotic);
  }
  if (design.calibration != Calibration::shift) {
    const MixtureNull null(design, x, y);
    if (design.calibration == Calibration::mixture || null.holds()) {
      return from_log(null.log_pvalue(sum), Calibration::mixture);
    }
  }
  const double pvalue = static_cast<double>(shift_rank(design, x, y)) / design.n;
  return {statistic, pvalue, std::log(pvalue), Calibration::shift};
}

}  // namespace tsdep::detail
