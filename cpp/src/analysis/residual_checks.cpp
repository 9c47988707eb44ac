#include "analysis/residual_checks.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// How a check's level is shared among its tests. The last is one-sided, and for volatility.
struct Shares {
  double sum, single_lags, common_factor;
};

Shares shares_of(CheckKind kind, Direction direction) {
  const bool may_share = kind == CheckKind::volatility && direction == Direction::both;
  return may_share ? Shares{0.2, 0.3, 0.5} : Shares{0.5, 0.5, 0};
}

ChiSquareMixture feature_law(const Side& x, const Side& y) {
  std::vector<ChiSquareMixture::Term> terms;
  terms.reserve(kFeatureCount * kFeatureCount);
  for (const double a : x.feature_variances) {
    for (const double b : y.feature_variances) terms.push_back({a * b, 1});
  }
  return ChiSquareMixture(terms);
}

// Sidak's form of Bonferroni's bound, log(1 - exp(-bound)), which holds for positively dependent
// tests and does not pile up at 1.
double sidak(double log_bound) {
  return log_bound < -30 ? log_bound : std::log(-std::expm1(-std::exp(log_bound)));
}

}  // namespace

template <class Visit>
void ResidualChecks::for_each_part(CheckKind kind, const Visit& visit) const {
  const auto add = [&](std::size_t a, std::size_t b, double weight, bool scanned) {
    if (x_.streams.features[a].varies && y_.streams.features[b].varies)
      visit(Part{pair_of(a, b), weight, scanned});
  };
  if (kind == CheckKind::linear) add(kShock, kShock, 1, true);
  if (kind == CheckKind::volatility) add(kSize, kSize, 1, true);
  for (std::size_t a = 0; kind == CheckKind::general && a < kFeatureCount; ++a) {
    for (std::size_t b = 0; b < kFeatureCount; ++b) {
      // The other two checks scan a shock against a shock, and a size against a size.
      add(a, b, kFeatureWeights[a] * kFeatureWeights[b], a + b == kShock + kSize);
    }
  }
}

ResidualChecks::ResidualChecks(const Side& x, const Side& y, const StreamProducts& products,
                               const LagRange& range, const LagShares& shares,
                               const LagWindow& window)
    : x_(x),
      y_(y),
      products_(products),
      range_(range),
      shares_(shares),
      window_(window),
      squares_(kFeaturePairs * products.width()) {
  for_each_part(CheckKind::general, [&](const Part& part) {
    scores(part.pair).write_near_squares(&squares_[part.pair * products.width()]);
  });
}

bool ResidualChecks::applies(CheckKind kind) const {
  bool any = false;
  for_each_part(kind, [&](const Part&) { any = true; });
  return any;
}

Peak ResidualChecks::find_peak(CheckKind kind, Direction direction) const {
  const std::pair<int, int> lags = lags_up_to(range_.max_lag, direction);
  Peak peak;
  double best = -HUGE_VAL, second = -HUGE_VAL, total = 0;
  const auto consider = [&](int lag, double square) {
    const double merit = square + shares_.handicap(lag);
    if (merit <= second || lag < lags.first || lag > lags.second) return;
    second = std::max(second, std::min(best, merit));
    if (merit <= best) return;
    best = merit;
    peak = {lag, square};
  };
  for_each_part(kind, [&](const Part& part) {
    if (!part.scanned) return;
    total += shares_.total(range_.max_lag, direction);
    const double* near_squares = squares(part.pair);
    consider(0, near_squares[0]);
    for (int lag = 1; lag <= products_.reach; ++lag) {
      consider(-lag, near_squares[-lag]);
      consider(lag, near_squares[lag]);
    }
    for (const FarLag& kept : products_.far_lags) {
      if (kept.pair == part.pair)
        consider(kept.lag, scores(part.pair).square(kept.product, kept.overlap));
    }
  });
  if (total == 0) return peak;
  peak.runner_up = std::max(0.0, second - shares_.handicap(peak.lag));
  peak.weight = std::exp(shares_.handicap(peak.lag) / 2) / total;
  return peak;
}

LagEvidence ResidualChecks::run(CheckKind kind, Direction direction) const {
  const std::pair<int, int> lags = lags_up_to(range_.bandwidth - 1, direction);
  LagEvidence evidence{{}, find_peak(kind, direction)};
  Check& check = evidence.check;

  ChiSquareMixture of_features;
  double expected = 1;
  if (kind == CheckKind::general) {
    const ChiSquareMixture features = feature_law(x_, y_);
    expected = features.mean();
    of_features = window_.law(direction).lags.times(features);
  }
  const ChiSquareMixture& law =
      kind == CheckKind::general ? of_features : window_.law(direction).of_one_feature;

  check.lags.resize(lags.second - lags.first + 1);
  std::iota(check.lags.begin(), check.lags.end(), lags.first);
  Values& terms = check.contributions;
  terms.resize(check.lags.size());
  for_each_part(kind, [&](const Part& part) {
    const double* own = squares(part.pair) + lags.first;
    for (std::size_t i = 0; i < terms.size(); ++i) terms[i] += part.weight * own[i];
  });
  const double scale = 1 / std::sqrt(law.variance());
  double sum = 0, plain_sum = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const double weight = window_.weights[std::abs(check.lags[i])];
    sum += weight * terms[i];
    plain_sum += terms[i];
    terms[i] = weight * (terms[i] - expected) * scale;
  }
  evidence.root_sum = std::sqrt(std::max(plain_sum, evidence.peak.square));

  const Shares shares = shares_of(kind, direction);
  double of_sum = law.log_tail(sum) - std::log(shares.sum);
  if (shares.common_factor > 0) {
    const double score = scores(pair_of(kSize, kSize)).common_factor_score(window_);
    of_sum = std::min(of_sum, normal_log_tail(score) - std::log(shares.common_factor));
  }
  const double of_peak = normal_log_tail(std::sqrt(evidence.peak.square)) +
                         std::log(2 / (shares.single_lags * evidence.peak.weight));
  check.kind = kind;
  check.nobs = range_.count;
  check.bandwidth = range_.bandwidth;
  check.statistic = (sum - law.mean()) * scale;
  check.logpvalue = sidak(std::min(of_sum, of_peak));
  check.pvalue = std::exp(check.logpvalue);
  check.peak_lag = evidence.peak.lag;
  if (kind != CheckKind::general) {
    const std::size_t feature = kind == CheckKind::linear ? kShock : kSize;
    check.peak_correlation = scores(pair_of(feature, feature)).correlation(evidence.peak.lag);
  } else if (of_sum < of_peak) {
    const auto largest = std::max_element(check.contributions.begin(), check.contributions.end());
    check.peak_lag = check.lags[largest - check.contributions.begin()];
  }
  return evidence;
}

}  // namespace tsdep::detail
