#include "analysis/residual_checks.hpp"

#include <algorithm>

#include "independence/lag_sum.hpp"
#include "numerics/chi_square_mixture.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"
#include "spectral/bandwidth.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kFewestShared = 10;

// How a check's level is shared among its tests. The last is one-sided, and for volatility.
struct Shares {
  double sum, single_lags, common_factor;
};

Shares shares_of(CheckKind kind, Direction direction) {
  const bool may_share = kind == CheckKind::volatility && direction == Direction::both;
  return may_share ? Shares{0.2, 0.3, 0.5} : Shares{0.5, 0.5, 0};
}

// A single lag's share of the level, before it is scaled: summable, so that a longer range costs
// the short lags almost nothing.
double lag_weight(int lag) {
  const double distance = 2.0 + std::abs(lag);
  return 1 / (distance * std::sqrt(distance));
}

std::pair<int, int> lag_range(std::size_t last, Direction direction) {
  const int reach = static_cast<int>(last);
  return {direction == Direction::y_leads ? 1 : -reach,
          direction == Direction::x_leads ? -1 : reach};
}

std::size_t checked_count(const Side& x, const Side& y) {
  const std::size_t count = shared_count(x.streams, y.streams);
  require(count >= kFewestShared, x.name, " and ", y.name, " move at only ", count,
          " of the same times, and at least ", kFewestShared, " are needed; check their dates");
  return count;
}

std::size_t choose_longest_lag(std::optional<int> given, std::size_t count, std::size_t length) {
  if (given) return choose_max_lag(given, length);
  // The first rows may not count, and are made up for.
  const std::size_t rows = 8 * count > 7 * length ? length : count;
  return std::max((rows + 7) / 8, choose_max_lag(std::nullopt, count) - 1);
}

// Sidak's form of Bonferroni's bound, log(1 - exp(-bound)), which holds for positively dependent
// tests and does not pile up at 1.
double sidak(double log_bound) {
  return log_bound < -30 ? log_bound : std::log(-std::expm1(-std::exp(log_bound)));
}

}  // namespace

ResidualChecks::ResidualChecks(const Side& x, const Side& y, std::optional<int> max_lag)
    : x_(x),
      y_(y),
      count_(checked_count(x, y)),
      max_lag_(choose_longest_lag(max_lag, count_, x.streams.features[kShock].values.size())),
      bandwidth_(std::min<double>(choose_bandwidth(std::nullopt, count_, 0.2), max_lag_ + 1)),
      last_weighted_(static_cast<std::size_t>(bandwidth_) - 1),
      overlaps_(x.streams, y.streams, max_lag_) {}

bool ResidualChecks::applies(CheckKind kind) const { return !parts_of(kind).empty(); }

const LagScores& ResidualChecks::scores(std::size_t x_feature, std::size_t y_feature) {
  std::optional<LagScores>& held = scores_[x_feature * kFeatureCount + y_feature];
  if (held) return *held;
  const bool scanned = std::max(x_feature, y_feature) <= kSize;
  return held.emplace(x_.streams.features[x_feature], y_.streams.features[y_feature], overlaps_,
                      scanned ? max_lag_ : last_weighted_);
}

std::vector<ResidualChecks::Part> ResidualChecks::parts_of(CheckKind kind) const {
  std::vector<Part> parts;
  const auto add = [&](std::size_t a, std::size_t b, double weight, bool scanned) {
    if (x_.streams.features[a].empty() || y_.streams.features[b].empty()) return;
    parts.push_back({a, b, weight, scanned});
  };
  if (kind == CheckKind::linear) add(kShock, kShock, 1, true);
  if (kind == CheckKind::volatility) add(kSize, kSize, 1, true);
  for (std::size_t a = 0; kind == CheckKind::general && a < kFeatureCount; ++a) {
    for (std::size_t b = 0; b < kFeatureCount; ++b) {
      // The other two checks scan a shock against a shock, and a size against a size.
      add(a, b, kFeatureWeights[a] * kFeatureWeights[b], a + b == kShock + kSize);
    }
  }
  return parts;
}

Peak ResidualChecks::find_peak(const std::vector<Part>& parts, Direction direction) {
  const auto [first, last] = lag_range(max_lag_, direction);
  Peak peak;
  double best = -HUGE_VAL, second = -HUGE_VAL, total = 0;
  for (const Part& part : parts) {
    if (!part.scanned) continue;
    const LagScores& lags = scores(part.x_feature, part.y_feature);
    double ceiling = 0;  // of the handicaps from here outwards
    for (int step = 0; step <= 2 * static_cast<int>(max_lag_); ++step) {
      const int lag = step % 2 == 0 ? step / 2 : -(step + 1) / 2;
      if (lag < first || lag > last) continue;
      total += lag_weight(lag);
      if (lags.square_bound(lag) + ceiling <= second) continue;
      ceiling = 2 * std::log(lag_weight(lag));
      const double square = lags.square(lag), merit = square + ceiling;
      second = std::max(second, std::min(best, merit));
      if (merit <= best) continue;
      best = merit;
      peak = {lag, square, lag_weight(lag)};
    }
  }
  peak.runner_up = std::max(0.0, second - 2 * std::log(peak.weight));
  if (total > 0) peak.weight /= total;
  return peak;
}

LagEvidence ResidualChecks::run(CheckKind kind, Direction direction) {
  const std::vector<Part> parts = parts_of(kind);
  const auto [first, last] = lag_range(last_weighted_, direction);
  LagEvidence evidence{{}, find_peak(parts, direction)};
  Check& check = evidence.check;

  std::vector<ChiSquareMixture::Term> lag_terms, feature_terms;
  for (const double a : kind == CheckKind::general ? x_.feature_variances : Values{1}) {
    for (const double b : kind == CheckKind::general ? y_.feature_variances : Values{1}) {
      feature_terms.push_back({a * b, 1});
    }
  }
  const ChiSquareMixture features(feature_terms);
  double sum = 0, plain_sum = 0;
  for (int lag = first; lag <= last; ++lag) {
    double squares = 0;
    for (const Part& part : parts) {
      squares += part.weight * scores(part.x_feature, part.y_feature).square(lag);
    }
    const double weight = square(kernel_weight(Kernel::bartlett, lag / bandwidth_));
    lag_terms.push_back({weight, 1});
    sum += weight * squares;
    plain_sum += squares;
    check.lags.push_back(lag);
    check.contributions.push_back(weight * (squares - features.mean()));
  }
  const ChiSquareMixture law = ChiSquareMixture(lag_terms).times(features);
  for (double& contribution : check.contributions) contribution /= std::sqrt(law.variance());
  evidence.root_sum = std::sqrt(std::max(plain_sum, evidence.peak.square));

  const Shares shares = shares_of(kind, direction);
  double of_sum = law.log_tail(sum) - std::log(shares.sum);
  if (shares.common_factor > 0) {
    const double score = scores(kSize, kSize).common_factor_score(last_weighted_ + 1);
    of_sum = std::min(of_sum, normal_log_tail(score) - std::log(shares.common_factor));
  }
  const double of_peak = normal_log_tail(std::sqrt(evidence.peak.square)) +
                         std::log(2 / (shares.single_lags * evidence.peak.weight));
  check.kind = kind;
  check.nobs = count_;
  check.bandwidth = bandwidth_;
  check.statistic = (sum - law.mean()) / std::sqrt(law.variance());
  check.logpvalue = sidak(std::min(of_sum, of_peak));
  check.pvalue = std::exp(check.logpvalue);
  check.peak_lag = evidence.peak.lag;
  if (kind != CheckKind::general) {
    check.peak_correlation =
        scores(parts[0].x_feature, parts[0].y_feature).correlation(evidence.peak.lag);
  } else if (of_sum < of_peak) {
    const auto largest = std::max_element(check.contributions.begin(), check.contributions.end());
    check.peak_lag = check.lags[largest - check.contributions.begin()];
  }
  return evidence;
}

}  // namespace tsdep::detail
