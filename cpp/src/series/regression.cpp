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

constexpr std::size_t kBlock = TermReader::kBlock;

void add_multiple(double factor, const double* values, std::size_t count, double* out) {
  vectorized([=] {
    for (std::size_t t = 0; t < count; ++t) out[t] += factor * values[t];
  });
}

}  // namespace

Regression::Regression(Values target)
    : target_(std::move(target)), spread_(spread_of(target_)), sources_(1) {
  rescale(target_, {spread_.count, spread_.mean, 1});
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
  for (std::size_t k = 0;
       k < TermReader::kSpans.size() && 4 * TermReader::kSpans[k] <= spread_.count; ++k) {
    TermSource& source = sources_.emplace_back();
    source.kind = TermSource::Kind::average;
    source.average = k;
    offered_.push_back({&source, 1, usual_penalty()});
  }
}

void Regression::offer(View source, std::size_t first, std::size_t last, double penalty) {
  const Spread spread = spread_of(source);
  if (spread.variance == 0) return;
  TermSource& kept = sources_.emplace_back();
  kept.store(source, spread.mean, std::min(last, source.size()));
  kept.variance = spread.variance;
  if (spread.count < source.size()) kept.gaps = gaps_of(source);
  for (std::size_t lag = first; lag <= last && 2 * lag < source.size(); ++lag) {
    offered_.push_back({&kept, lag, penalty});
  }
}

void Regression::offer_trend(double penalty) {
  sources_.emplace_back().kind = TermSource::Kind::trend;
  offered_.push_back({&sources_.back(), 0, penalty});
}

void Regression::fit(bool robust) {
  const std::size_t n = target_.size();
  std::size_t longest = 0, adjacent = n - 1;
  for (const Term& term : offered_) longest = std::max(longest, term.lag);
  sources_.front().store(target_, 0, longest);
  // A row just after a gap would bias the first lag towards 0, unless there is little else.
  for (std::size_t t = 1; spread_.count < n && t < n; ++t)
    adjacent -= is_observed(target_[t] + target_[t - 1]) ? 0 : 1;
  const bool mostly_apart = 3 * adjacent < spread_.count;
  select({mostly_apart});
  predict();
  if (!robust && (chosen_.empty() || !has_nan(errors_))) return;
  if (select({mostly_apart, true, robust ? kHuberLimit * mean_size(errors_) : HUGE_VAL})) predict();
}

// With zeros up to a whole panel.
void Regression::weigh(const Weights& rule, std::size_t first, std::size_t count,
                       double* out) const {
  vectorized([=, x = target_.data() + first, whole = spread_.count == target_.size(),
              errors = rule.by_errors ? errors_.data() + first : nullptr] {
    const std::ptrdiff_t back = rule.after_gaps ? 0 : 1, start = first == 0 ? back : 0;
    if (whole) std::fill_n(out, count, 1.0);
    if (start > 0) out[0] = 0;
    for (std::ptrdiff_t t = start; !whole && t < static_cast<std::ptrdiff_t>(count); ++t)
      out[t] = is_observed(x[t] + x[t - back]) ? 1 : 0;
    for (std::size_t t = 0; errors != nullptr && t < count; ++t) {
      const double size = std::abs(errors[t]), share = rule.limit / size;
      const double limited = out[t] * (share < 1 ? share : 1);
      out[t] = is_observed(size) ? limited : 0;
    }
  });
  std::fill(out + count, out + round_up(count, kPanel), 0.0);
}

// The weighted products of one term, less its mean, with all that are offered.
Values Regression::products_with(const Term& term, double mean, const Weights& rule) {
  Values products(offered_.size());
  Buffer work(round_up(std::min(kBlock, target_.size()), kPanel));
  reader_.for_each_block(target_, [&](std::size_t first, std::size_t size) {
    weigh(rule, first, size, work.data());
    vectorized([=, out = work.data(), values = reader_.read(term)] {
      for (std::size_t t = 0; t < size; ++t) out[t] *= values[t] - mean;
    });
    for (std::size_t k = 0; k < products.size(); ++k)
      products[k] += dot(work.data(), reader_.read(offered_[k]), size);
  });
  return products;
}

// Forward selection by Gram-Schmidt, which needs the products of the chosen terms alone.
bool Regression::select(const Weights& rule) {
  const std::size_t count = offered_.size();
  std::vector<TermSums> sums(count);
  double total = 0, mean = 0, squares = 0;
  Buffer weights(round_up(std::min(kBlock, target_.size()), kPanel)), weighted(weights.size());
  reader_.for_each_block(target_, [&](std::size_t first, std::size_t size) {
    const double* filled = sources_.front().row(first);
    weigh(rule, first, size, weights.data());
    vectorized([=, w = weights.data(), out = weighted.data()] {
      for (std::size_t t = 0; t < round_up(size, kPanel); ++t) out[t] = w[t] * filled[t];
    });
    total += sum(weights.first(size));
    mean += sum(weighted.first(size));
    squares += dot(weighted.data(), filled, size);
    reader_.add_sums(offered_, weights.data(), weighted.data(), sums.data());
  });
  if (rule.by_errors && total < kRowsForEachTerm) return false;
  mean /= total;
  squares -= total * mean * mean;
  const double least_squares = std::max(1e-16 * squares, 1e-300);

  Values means(count), whole(count), with_target(count);
  for (std::size_t k = 0; k < count; ++k) {
    means[k] = sums[k].plain / total;
    whole[k] = sums[k].squares - sums[k].plain * means[k];
    with_target[k] = sums[k].products - sums[k].plain * mean;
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
    const double norm = std::sqrt(left[best]), step = with_target[best] / norm;
    Values row = products_with(term, means[best], rule);
    for (std::size_t k = 0; k < count; ++k) {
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
  return true;
}

void Regression::predict() {
  const std::size_t n = target_.size();
  errors_.assign(n, intercept_);  // it holds the predictions first
  Values hidden;
  std::vector<Term> own_lags, others;
  for (const Term& term : chosen_)
    (term.source == &sources_.front() ? own_lags : others).push_back(term);
  reader_.for_each_block(target_, [&](std::size_t first, std::size_t count) {
    for (const Term& term : others)
      add_multiple(term.coefficient, reader_.read(term), count, &errors_[first]);
  });
  for (const Term& term : others) {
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
  const std::size_t n = target_.size();
  double* filled = sources_.front().row(0);
  const double unknown = spread_.variance / error_variance_;
  std::size_t longest = 0, kept = 1;
  for (const Term& term : own_lags) longest = std::max(longest, term.lag);
  while (kept <= longest) kept *= 2;
  Values uncertainty(kept, unknown);  // of the last rows, in a ring
  const auto predict_row = [&](std::size_t t) {
    double prediction = errors_[t], added = 0;
    for (const Term& term : own_lags) {
      prediction += term.coefficient * *(filled + t - term.lag);
      added += square(term.coefficient) * uncertainty[(t - term.lag) & (kept - 1)];
    }
    const bool gap = !is_observed(target_[t]);
    if (gap) filled[t] = within_bounds(prediction);
    uncertainty[t & (kept - 1)] = gap ? std::min(1 + added, unknown) : 0;
    errors_[t] = target_[t] - prediction;
    if (added > 0)
      errors_[t] = added > kMostOwnUncertainty ? NAN : errors_[t] / std::sqrt(1 + added);
  };
  std::vector<std::size_t> gaps = spread_.count < n ? gaps_of(target_) : std::vector<std::size_t>();
  gaps.push_back(n);
  std::size_t t = 0;
  for (const std::size_t gap : gaps) {
    // Once the ring is all zeros, the rows up to the next gap have all of their past.
    for (const std::size_t end = std::min(gap, t + kept); t < end; ++t) predict_row(t);
    for (; t < gap; t = std::min(gap, t + kBlock)) {
      const std::size_t count = std::min(kBlock, gap - t);
      for (const Term& term : own_lags)
        add_multiple(term.coefficient, filled + t - term.lag, count, &errors_[t]);
      for (std::size_t row = t; row < t + count; ++row) errors_[row] = target_[row] - errors_[row];
    }
    if (t < n) predict_row(t++);
  }
}

}  // namespace tsdep::detail
