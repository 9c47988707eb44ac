#include "series/regression.hpp"

#include <algorithm>
#include <tuple>

#include "numerics/parallel.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// Huber's 1.345 standard deviations, in mean absolute errors of a normal law.
constexpr double kHuberLimit = 1.7;
// A row is given up where gaps in its own past add this many error variances to it, or gaps in
// other series this many. What those would have explained may be shared with a partner.
constexpr double kMostOwnUncertainty = 4;
constexpr double kMostOtherUncertainty = 0.02;
// A term with less than this share of its variance left is a combination of those that are in.
constexpr double kCollinear = 1e-10;
constexpr std::size_t kRowsForEachTerm = 5;

// The sums of w x, w x^2 and v x.
std::array<double, 3> weighted_sums(const double* w, const double* v, const double* x,
                                    std::size_t size) {
  return vectorized([=](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    Pack plain{}, squares{}, products{};
    std::size_t t = 0;
    for (; t + simd.kLanes <= size; t += simd.kLanes) {
      const Pack value = simd.load(x + t), weighted = simd.load(w + t) * value;
      plain += weighted;
      squares += weighted * value;
      products += simd.load(v + t) * value;
    }
    std::array sums{lane_sum(plain), lane_sum(squares), lane_sum(products)};
    for (; t < size; ++t) {
      sums[0] += w[t] * x[t];
      sums[1] += w[t] * x[t] * x[t];
      sums[2] += v[t] * x[t];
    }
    return sums;
  });
}

}  // namespace

Regression::Regression(View target)
    : target_(target.begin(), target.end()), spread_(spread_of(target)) {
  for (double& value : target_) value -= spread_.mean;
  sources_.push_back({zero_filled(target_), {}, 0});
}

void Regression::offer_own_lags(std::size_t last) {
  for (std::size_t lag = 1; lag <= last; ++lag) {
    offer_own_lag(lag, usual_penalty() + std::log(lag));
  }
}

void Regression::offer_own_lag(std::size_t lag, double penalty) {
  if (lag > 0 && 2 * lag < target_.size()) offered_.push_back({&sources_.front(), lag, penalty});
}

void Regression::offer_own_averages() {
  for (std::size_t rows = 4; rows <= 256 && 4 * rows <= spread_.count; rows *= 4) {
    sources_.push_back({exponential_average(target_, 1.0 / rows, 0), {}, 0});
    offered_.push_back({&sources_.back(), 1, usual_penalty()});
  }
}

void Regression::offer(View source, std::size_t first, std::size_t last, double penalty) {
  const Spread spread = spread_of(source);
  if (spread.variance == 0) return;
  Source& kept = sources_.emplace_back(Source{Values(source.size()), {}, spread.variance});
  for (std::size_t t = 0; t < source.size(); ++t) {
    if (is_observed(source[t])) {
      kept.values[t] = source[t] - spread.mean;
    } else {
      kept.gaps.push_back(t);
    }
  }
  for (std::size_t lag = first; lag <= last && 2 * lag < source.size(); ++lag) {
    offered_.push_back({&kept, lag, penalty});
  }
}

void Regression::fit(bool robust) {
  const std::size_t n = target_.size();
  Values weights(n);
  // A row just after a gap would bias the first lag towards 0, unless there is little else.
  for (std::size_t t = 1; t < n; ++t) weights[t] = is_observed(target_[t] + target_[t - 1]) ? 1 : 0;
  const bool mostly_apart = 3 * sum(weights) < spread_.count;
  for (std::size_t t = 0; mostly_apart && t < n; ++t) weights[t] = is_observed(target_[t]) ? 1 : 0;
  select(weights);
  predict();
  if (!robust && (chosen_.empty() || spread_of(errors_).count == n)) return;

  const double limit = robust ? kHuberLimit * mean_size(errors_) : HUGE_VAL;
  for (std::size_t t = 0; t < n; ++t) {
    const double size = std::abs(errors_[t]);
    weights[t] = !is_observed(size) ? 0 : size > limit ? weights[t] * limit / size : weights[t];
  }
  if (sum(weights) < kRowsForEachTerm) return;
  select(weights);
  predict();
}

// Forward selection by Gram-Schmidt, which needs the products of the chosen terms alone.
void Regression::select(const Values& weights) {
  const std::size_t n = target_.size(), count = offered_.size();
  const double total = sum(weights);
  Values work(n);
  for (std::size_t t = 0; t < n; ++t) work[t] = weights[t] > 0 ? weights[t] * target_[t] : 0;
  const double mean = sum(work) / total;
  double squares = dot(work.data(), sources_.front().values.data(), n) - total * mean * mean;
  const double least_squares = std::max(1e-16 * squares, 1e-300);

  Values means(count), whole(count), with_target(count);
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t lag = offered_[k].lag;
    const auto sums =
        weighted_sums(&weights[lag], &work[lag], offered_[k].source->values.data(), n - lag);
    means[k] = sums[0] / total;
    whole[k] = sums[1] - sums[0] * means[k];
    with_target[k] = sums[2] - sums[0] * mean;
  }
  Values left = whole, steps;
  std::vector<Values> factor;  // of each chosen direction with every term
  std::vector<std::size_t> order;
  penalties_ = 0;
  while ((order.size() + 1) * kRowsForEachTerm <= total && squares > least_squares) {
    check_interrupt();
    std::size_t best = count;
    double most = 0;
    for (std::size_t k = 0; k < count; ++k) {
      if (left[k] <= kCollinear * whole[k] || whole[k] <= 0) continue;
      const double share = std::min(square(with_target[k]) / left[k] / squares, 1 - 1e-16);
      const double gain = -total * std::log1p(-share) - offered_[k].penalty;
      if (gain > most) std::tie(most, best) = std::pair(gain, k);
    }
    if (best == count) break;

    const Term& term = offered_[best];
    for (std::size_t t = 0; t < n; ++t) {
      work[t] = weights[t] * ((t < term.lag ? 0 : term.source->values[t - term.lag]) - means[best]);
    }
    const double norm = std::sqrt(left[best]), step = with_target[best] / norm;
    Values row(count);
    for (std::size_t k = 0; k < count; ++k) {
      row[k] = dot(&work[offered_[k].lag], offered_[k].source->values.data(), n - offered_[k].lag);
      for (const Values& earlier : factor) row[k] -= earlier[k] * earlier[best];
      row[k] /= norm;
      left[k] -= square(row[k]);
      with_target[k] -= row[k] * step;
    }
    left[best] = 0;
    row[best] = norm;
    squares -= square(step);
    penalties_ += term.penalty;
    factor.push_back(std::move(row));
    steps.push_back(step);
    order.push_back(best);
  }

  chosen_.clear();
  intercept_ = mean;
  for (std::size_t i = order.size(); i-- > 0;) {
    for (std::size_t j = i + 1; j < order.size(); ++j) steps[i] -= factor[i][order[j]] * steps[j];
    steps[i] /= factor[i][order[i]];
    chosen_.push_back(offered_[order[i]]);
    chosen_.back().coefficient = steps[i];
    intercept_ -= steps[i] * means[order[i]];
  }
  error_variance_ = std::max(squares, least_squares) / total;
}

void Regression::predict() {
  const std::size_t n = target_.size();
  errors_.assign(n, intercept_);  // it holds the predictions first
  Values hidden;
  std::vector<Term> own_lags;
  for (const Term& term : chosen_) {
    if (term.source == &sources_.front()) {
      own_lags.push_back(term);
      continue;
    }
    const double* values = term.source->values.data();
    for (std::size_t t = term.lag; t < n; ++t)
      errors_[t] += term.coefficient * values[t - term.lag];
    if (term.source->variance == 0) continue;
    const double lost = square(term.coefficient) * term.source->variance / error_variance_;
    hidden.resize(n);
    for (std::size_t t = 0; t < term.lag; ++t) hidden[t] += lost;
    for (const std::size_t gap : term.source->gaps) {
      if (gap + term.lag < n) hidden[gap + term.lag] += lost;
    }
  }
  bridge_gaps(own_lags);
  for (std::size_t t = 0; t < hidden.size(); ++t) {
    if (hidden[t] > kMostOtherUncertainty) errors_[t] = NAN;
  }
}

Values Regression::filled(View noise) const {
  Values values = target_;
  for (std::size_t t = 0; t < values.size(); ++t) {
    if (noise.empty() && is_observed(values[t])) continue;
    double value = intercept_ + (noise.empty() ? 0 : noise[t]);
    for (const Term& term : chosen_)
      value += t < term.lag ? 0 : term.coefficient * values[t - term.lag];
    values[t] = is_observed(values[t]) ? value : within_bounds(value);
  }
  for (double& value : values) value += spread_.mean;
  return values;
}

// An explosive fit must not run away in a long gap.
double Regression::within_bounds(double value) const {
  const double limit = 10 * std::sqrt(spread_.variance);
  return std::clamp(value, -limit, limit);
}

// A gap is filled with its prediction. The variance of that is carried forward as if the fills were
// uncorrelated, which is exact for an AR(1). Before the start there is only the mean.
void Regression::bridge_gaps(const std::vector<Term>& own_lags) {
  Values& filled = sources_.front().values;
  const double unknown = spread_.variance / error_variance_;
  Values uncertainty(target_.size());
  for (std::size_t t = 0; t < target_.size(); ++t) {
    double prediction = errors_[t], added = 0;
    for (const Term& term : own_lags) {
      prediction += t < term.lag ? 0 : term.coefficient * filled[t - term.lag];
      added += square(term.coefficient) * (t < term.lag ? unknown : uncertainty[t - term.lag]);
    }
    if (!is_observed(target_[t])) {
      filled[t] = within_bounds(prediction);
      uncertainty[t] = std::min(1 + added, unknown);
    }
    errors_[t] = target_[t] - prediction;
    if (added > 0)
      errors_[t] = added > kMostOwnUncertainty ? NAN : errors_[t] / std::sqrt(1 + added);
  }
}

}  // namespace tsdep::detail
