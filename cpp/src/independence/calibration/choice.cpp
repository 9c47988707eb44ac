#include "independence/calibration/choice.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "independence/calibration/bartlett.hpp"
#include "independence/calibration/mixture.hpp"
#include "independence/calibration/shift.hpp"
#include "independence/calibration/studentized.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// docs/calibration.md says how each of these was set.
// The largest effects of serial dependence that a law for uncorrelated lags can bear: a change of
// the mean in standard deviations, and a relative change of the variance.
constexpr double kMeanTolerance = 0.1;
constexpr double kVarianceTolerance = 0.15;
// The excess kurtosis of one lag's cross-product, beyond which it is a count of rare meetings: for
// the mixture, which has terms for them, and for Bartlett's law where it has none.
constexpr double kKurtosisTolerance = 4;
constexpr double kBartlettKurtosisTolerance = 1;
// The skewness of one lag's cross-product, up to which its terms' signs pass for random.
constexpr double kSkewnessTolerance = 0.1;
// The same for the slow parts, up to which Bartlett's law can correct for it.
constexpr double kSlowSkewnessTolerance = 1;
// The share of the ends' surplus that makes one value there an outlier.
constexpr double kLoneShare = 0.8;

Sizes sizes_of(const Design& design, const Traits& a, const Traits& b) {
  // Spikes where the ends meet, in both series, would at least double the variance at lag 0.
  if (a.edge_surplus * b.edge_surplus > design.n) return Sizes::uneven;
  // Only the sizes know of gaps, so skewness cannot overrule them.
  if (a.has_zeros && b.has_zeros) return Sizes::uneven;
  if (!a.uneven || !b.uneven) return Sizes::even;
  const bool skewed = square(a.skewness * b.skewness) > square(kSkewnessTolerance) * design.n;
  return skewed ? Sizes::lopsided : Sizes::uneven;
}

// Bounded features vary little in size, and their periodograms already hold that variation.
Sizes sizes_for_bartlett(const Design& design, const Prepared& x, const Prepared& y) {
  const Traits &a = x.traits, &b = y.traits;
  const bool bounded = !x.is_single() && !y.is_single() && !(a.has_zeros && b.has_zeros) &&
                       a.excess * b.excess <= kBartlettKurtosisTolerance * design.n;
  return bounded ? Sizes::even : sizes_of(design, a, b);
}

bool keeps_autocorrelation(const Prepared& x, const Prepared& y, const MomentEffects& effects) {
  const Traits &a = x.traits, &b = y.traits;
  const auto ties_lags = [](const Traits& one) {
    return one.dependent && one.lag_covariance + 2 * std::abs(one.window_bias) > kVarianceTolerance;
  };
  // The powers and the even features of a clustered series are autocorrelated, shown or not.
  const bool linear = x.is_single() && y.is_single() && !a.is_power && !b.is_power;
  const bool suspect = linear ? a.dependent && b.dependent : a.dependent || b.dependent;
  return ties_lags(a) || ties_lags(b) ||
         (suspect && std::abs(effects.shared_autocorrelation) * effects.white.mean >
                         kMeanTolerance * std::sqrt(effects.white.variance));
}

// Its matrices must not cost much more than the rest of the test.
bool bartlett_is_cheap(const Design& design) {
  const auto lags = static_cast<double>(design.contribution_count());
  return lags <= kMostBartlettLags && lags * lags * lags <= std::max(4e6, 400.0 * design.n);
}

// The square of a lone outlier among the values at the ends, or 0. The spike that circular
// whitening makes there is spread over several values.
double outlier_at_an_end(const Prepared& series) {
  const Traits& traits = series.traits;
  if (traits.edge_surplus <= traits.outliers[0] / 2) return 0;
  return traits.edge_largest > kLoneShare * traits.edge_surplus ? traits.edge_largest : 0;
}

// The mixture looks for outliers between the ends, and would take such a meeting for evidence.
bool may_meet_at_an_end(const Prepared& x, const Prepared& y) {
  const double a = outlier_at_an_end(x), b = outlier_at_an_end(y);
  return a + b > 0 &&
         std::max(a, x.traits.outliers[0]) * std::max(b, y.traits.outliers[0]) > 3.0 * x.n;
}

// From each series alone, so that the choice does not bias the test.
Calibration choose(const Design& design, const Prepared& x, const Prepared& y,
                   const MomentEffects& effects) {
  const Traits &a = x.traits, &b = y.traits;
  const bool serial = keeps_autocorrelation(x, y, effects);
  const Sizes sizes = sizes_of(design, a, b);
  const bool random_signs = sizes == Sizes::uneven && x.is_single() && y.is_single();
  if (!serial && may_meet_at_an_end(x, y)) return Calibration::studentized;
  // A shift would break the common phase of a cycle, which a calendar may fix.
  const auto in_phase = [&] {
    return a.dependent && b.dependent && bartlett_is_cheap(design) && share_a_cycle(design, x, y);
  };
  if (random_signs && !serial && a.uneven && b.uneven) {
    // Mildly heavy tails alone need no studentizing, which would cost power against a strong link.
    const bool patterned = a.clustered || b.clustered || (a.has_zeros && b.has_zeros);
    return patterned || has_jumps(x, y) ? Calibration::studentized : Calibration::mixture;
  }
  if (!random_signs && effects.kurtosis >= kKurtosisTolerance) {
    return in_phase() ? Calibration::bartlett : Calibration::shift;
  }
  const bool clustered = a.clustered && b.clustered && effects.clustering > kVarianceTolerance;
  const bool gaps = sizes == Sizes::uneven && a.has_zeros && b.has_zeros;
  if (!serial && !clustered && !gaps) return Calibration::mixture;
  const bool holds = (sizes == Sizes::uneven || effects.kurtosis <= kBartlettKurtosisTolerance) &&
                     bartlett_is_cheap(design) &&
                     slow_skewness(design, x, y) <= kSlowSkewnessTolerance;
  if (holds || in_phase()) return Calibration::bartlett;
  // A shift would part the gaps that the two series share.
  return gaps && random_signs ? Calibration::studentized : Calibration::shift;
}

double studentized(const Design& design, const Prepared& x, const Prepared& y, double sum,
                   const LagVariances& given) {
  if (given.squares != nullptr)
    return studentized_log_pvalue(design, x.traits, y.traits, given, sum);
  const auto products = [&](int power) {
    return power_products(x.values(), y.values(), power, design.max_lag, design.ends);
  };
  const std::vector<double> squares = products(2), fourths = products(4);
  return studentized_log_pvalue(design, x.traits, y.traits, {squares.data(), fourths.data()}, sum);
}

double log_pvalue(const Design& design, const PairSum& pair, const Verdict& verdict) {
  const Prepared &x = *pair.x, &y = *pair.y;
  if (verdict.calibration == Calibration::studentized) {
    return studentized(design, x, y, pair.sum, pair.variances);
  }
  if (verdict.calibration == Calibration::bartlett) {
    return bartlett_log_pvalue(design, x, y, sizes_for_bartlett(design, x, y), pair.sum);
  }
  return design.test.limit_log_tail(design, verdict.statistic);
}

}  // namespace

// Most pairs end in the same tail and an exponential, which cost less when taken together.
void calibrate_each(const Design& design, const PairSum* pairs, std::size_t count, Verdict* out) {
  std::array<double, kMostCalibrated> values;
  std::array<Verdict*, kMostCalibrated> waiting;
  std::size_t waits = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const PairSum& pair = pairs[i];
    const Prepared &x = *pair.x, &y = *pair.y;
    const Traits &a = x.traits, &b = y.traits;
    Verdict& verdict = out[i];
    verdict.statistic =
        design.statistic(pair.sum, a.trace * b.trace, a.square_trace * b.square_trace);
    Calibration& used = verdict.calibration = design.calibration;
    if (used == Calibration::automatic || used == Calibration::mixture) {
      const MomentEffects effects(design, a, b, pair.profiles);
      if (used == Calibration::automatic) used = choose(design, x, y, effects);
      if (used == Calibration::mixture) {
        if (const std::optional<double> sum = as_white_noise(design, x, y, effects, pair.sum)) {
          values[waits] = *sum;
          waiting[waits++] = &verdict;
          continue;
        }
        verdict.log_pvalue = mixture_log_pvalue(design, x, y, effects, pair.sum);
      }
    }
    if (used == Calibration::shift) {
      verdict.pvalue = static_cast<double>(shift_rank(design, x, y)) / design.n;
      verdict.log_pvalue = std::log(verdict.pvalue);
      continue;
    }
    if (used != Calibration::mixture) verdict.log_pvalue = log_pvalue(design, pair, verdict);
    verdict.pvalue = std::exp(verdict.log_pvalue);
  }
  design.white.mixture.to_log_tails(values.data(), waits);
  for (std::size_t i = 0; i < waits; ++i) {
    waiting[i]->log_pvalue = values[i];
    waiting[i]->pvalue = std::exp(values[i]);
  }
}

Verdict calibrate(const Design& design, const Prepared& x, const Prepared& y, double sum) {
  std::array<SharedProfiles, kPanel> profiles;
  ProfilePanel(design, &y, 1).share_with(x.traits, profiles.data());
  const PairSum pair{&x, &y, sum, profiles[0], {}};
  Verdict verdict;
  calibrate_each(design, &pair, 1, &verdict);
  return verdict;
}

}  // namespace tsdep::detail
