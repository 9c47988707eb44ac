#include "independence/calibration/bartlett.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "independence/calibration/feature_spectra.hpp"
#include "independence/calibration/joint_spectrum.hpp"
#include "numerics/parallel.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"
#include "series/autocorrelation_profile.hpp"

namespace tsdep::detail {
namespace {

using Group = FeatureSpectra::Group;

// Where one frequency holds all the power, the first-order loss would leave no variance.
constexpr double kLargestLoss = 0.5;
// The skewness of a sum of products, over that of independent blocks as long as the bursts, where
// these decay exponentially.
constexpr double kSkewnessShare = 0.75;
// The cube root is no longer of use beyond an exponential variable's skewness.
constexpr double kLargestSkewness = 2;

// Below this a second thread takes longer to wake than a transform takes.
constexpr std::size_t kShortestParallel = 1 << 13;

std::array<const FeatureSpectra*, 2> spectra_of(const Design& design, const Prepared& x,
                                                const Prepared& y) {
  std::array<const FeatureSpectra*, 2> both{};
  const auto find = [&](std::size_t side) {
    both[side] = &FeatureSpectra::of(design, side == 0 ? x : y);
  };
  parallel_for(2, find, design.n >= kShortestParallel);
  return both;
}

Buffer square_norms(const Design& design, const Prepared& series) {
  if (!series.is_single()) return Buffer::copy_of(FeatureSpectra::of(design, series).norms);
  Buffer norms(series.n);
  for (std::size_t t = 0; t < series.n; ++t) norms[t] = square(series.buffer[t]);
  return norms;
}

class LagCovariance {
 public:
  LagCovariance(const Design& design, const Prepared& x, const Prepared& y, Sizes sizes)
      : design_(design), sizes_(sizes), surplus_(lags()) {
    const bool whole = design.ends == Ends::circular || design.centred;
    double total = 0, first = 0, second = 0;
    for (std::size_t k = 0; k < lags(); ++k) {
      const double weight = design.span == 0 ? design.weights[k] : 1;
      roots_.push_back(std::sqrt(whole ? weight : weight * design.overlap(k) / design.n));
      total += weight;
      first += weight * design.lag(k);
      second += weight * square(design.lag(k));
    }
    lag_spread_ = second / total - square(first / total);
    if (sizes == Sizes::uneven) {
      studentize(square_norms(design, x), square_norms(design, y));
    } else {
      kurtosis_ = std::max(0.0, x.traits.excess * y.traits.excess / design.n);
    }
  }

  // The part of the sum that pairs the features of two groups.
  PowerSums power_sums(const Group& x, const Group& y, const RealFft& fft) const {
    const JointSpectrum joint(x.periodogram, y.periodogram, fft, lag_spread_);
    const double level = joint.covariances[0];
    if (!(level > 0)) return {};
    const Matrix matrix = weighted(joint.covariances.first(fft.length()));
    PowerSums sums = eigenvalue_power_sums(matrix, matrix.rows);
    for (std::size_t k = 0; k < matrix.rows; ++k) {
      sums[1] += kurtosis_ / 2 * square(matrix(k, k) / level);
    }
    for (std::size_t m = 0; m < sums.size(); ++m) sums[m] *= x.variances[m] * y.variances[m];
    // Bursts tie the phases of many frequencies, so that fixing their powers takes nothing away.
    if (sizes_ == Sizes::lopsided || !(sums[1] > 0)) return sums;
    const double loss = joint.given_share * square(sums[0]) / sums[1];
    return with_fixed_part(sums, std::clamp(loss, 0.0, kLargestLoss));
  }

 private:
  std::size_t lags() const { return design_.contribution_count(); }

  // Bartlett's formula has, for the variance at a lag, a term for equal times and terms for
  // different ones. The former becomes the mean product of the square norms at that lag.
  void studentize(View x_norms, View y_norms) {
    const std::vector<double> products =
        cross_products(x_norms, y_norms, design_.max_lag, design_.ends);
    for (std::size_t k = 0; k < lags(); ++k) {
      const std::size_t pairs = design_.ends == Ends::circular ? design_.n : design_.overlap(k);
      surplus_[k] = products[design_.max_lag + design_.lag(k)] / pairs - 1;
    }
  }

  // The covariance of the terms whose squares are summed.
  Matrix weighted(View covariances) const {
    std::vector<double> by_gap(lags());
    for (std::size_t gap = 0; gap < lags(); ++gap) {
      by_gap[gap] = covariances[gap % covariances.size()];
    }
    Matrix matrix(lags(), lags());
    for (std::size_t k = 0; k < lags(); ++k) {
      matrix(k, k) = square(roots_[k]) * std::max(0.0, by_gap[0] + surplus_[k]);
      for (std::size_t l = 0; l < k; ++l) {
        matrix(k, l) = matrix(l, k) = roots_[k] * roots_[l] * by_gap[k - l];
      }
    }
    return design_.span == 0 ? matrix : summed_windows(summed_windows(matrix));
  }

  // Sums each row over the windows, and transposes.
  Matrix summed_windows(const Matrix& matrix) const {
    Matrix result(design_.weights.size(), matrix.rows);
    for (std::size_t k = 0; k < matrix.rows; ++k) {
      double window = sum({matrix.row(k), design_.span});
      for (std::size_t i = 0; i < result.rows; ++i) {
        result(i, k) = window += matrix(k, i + design_.span);
        window -= matrix(k, i);
      }
    }
    return result;
  }

  const Design& design_;
  Sizes sizes_;
  std::vector<double> surplus_;  // of each lag's variance, from the sizes
  std::vector<double> roots_;    // of each lag's weight
  double lag_spread_ = 0;
  double kurtosis_ = 0;  // of one cross-product, where the sizes do not stand for it
};

// A periodogram joins the ends of a series, where a share m / n of the pairs m apart lose their
// correlation. This is the factor that restores Bartlett's sum for products that stop at the ends.
double unjoined_level(const Design& design, const Traits& a, const Traits& b) {
  if (design.ends == Ends::circular) return 1;
  const std::vector<std::size_t> lags = profile_lags(design.n);
  double level = 1, lost = 0;
  for (std::size_t i = 0; i < a.autocorrelation.size(); ++i) {
    const double shared = a.autocorrelation[i] * b.autocorrelation[i];
    level += shared;
    lost += shared * lags[i] / design.n;
  }
  return 1 + std::max(0.0, lost) / std::max(1.0, level - lost);
}

// The largest weight belongs to the square of one variable. If that is skewed, the weight is
// stretched until a normal variable reaches the sum as easily, by Wilson and Hilferty's cube root.
double skewed_log_tail(PowerSums sums, double weight, double skewness, double sum) {
  if (std::abs(skewness) < 1e-6 || sum <= sums[0] || !(weight > 0)) {
    return power_sum_log_tail(sums, sum);
  }
  const double z = std::sqrt(1 + (sum - sums[0]) / weight);
  const auto normal = [&](double at) {
    return 6 / skewness * (std::cbrt(1 + skewness * at / 2) - 1);
  };
  const double stretched = weight * square(z / (normal(z) + 1 - normal(1)));
  double before = 1, after = 1;
  for (double& total : sums) total += (after *= stretched) - (before *= weight);
  return power_sum_log_tail(sums, sum);
}

}  // namespace

double slow_skewness(const Design& design, const Prepared& x, const Prepared& y) {
  const auto both = spectra_of(design, x, y);
  const std::vector<double>&a = both[0]->skewness, &b = both[1]->skewness;
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) largest = std::max(largest, std::abs(a[i] * b[i]));
  return largest;
}

bool share_a_cycle(const Design& design, const Prepared& x, const Prepared& y) {
  const auto both = spectra_of(design, x, y);
  const FeatureSpectra &a = *both[0], &b = *both[1];
  return JointSpectrum(a.groups[0].periodogram, b.groups[0].periodogram, RealFft(a.length), 0)
      .has_line;
}

double bartlett_log_pvalue(const Design& design, const Prepared& x, const Prepared& y, Sizes sizes,
                           double sum) {
  const auto both = spectra_of(design, x, y);
  const FeatureSpectra &a = *both[0], &b = *both[1];
  const LagCovariance covariance(design, x, y, sizes);
  const RealFft fft(a.length);
  std::vector<PowerSums> parts(a.groups.size() * b.groups.size());
  const auto find_part = [&](std::size_t k) {
    parts[k] =
        covariance.power_sums(a.groups[k / b.groups.size()], b.groups[k % b.groups.size()], fft);
  };
  parallel_for(parts.size(), find_part, design.n >= kShortestParallel);
  PowerSums sums{};
  for (const PowerSums& part : parts) {
    for (std::size_t m = 0; m < sums.size(); ++m) sums[m] += part[m];
  }
  const double largest = parts[0][2] > 0 ? parts[0][3] / parts[0][2] : 0;
  sum /= unjoined_level(design, x.traits, y.traits);
  // The variable may be far out on its long side or on its short one.
  const double skewness = std::min(kLargestSkewness, kSkewnessShare * slow_skewness(design, x, y));
  return std::min(0.0, log_add(skewed_log_tail(sums, largest, skewness, sum),
                               skewed_log_tail(sums, largest, -skewness, sum)) -
                           std::log(2.0));
}

}  // namespace tsdep::detail
