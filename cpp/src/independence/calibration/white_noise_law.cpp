#include "independence/calibration/white_noise_law.hpp"

#include <algorithm>

#include "numerics/linear_algebra.hpp"
#include "numerics/vector_math.hpp"
#include "series/autocorrelation_profile.hpp"

namespace tsdep::detail {
namespace {

using Term = ChiSquareMixture::Term;

// Grouping saves time alone: weights this close make one group, and this faint none.
constexpr double kLikeWeights = 0.7;
constexpr double kFaintestWeight = 0.05;

// The mean of a square for white noise: shorter overlaps, and centring on them, take their part.
double mean_square(const LagSum& lags, std::size_t index) {
  const double n = lags.n, whole = n / (n - 1), m = lags.overlap(index);
  if (lags.ends == Ends::circular) return whole;
  return lags.centred ? (m - 1) / m * whole * whole : m / n * whole;
}

std::vector<Term> terms_of(const LagSum& lags) {
  const std::size_t count = lags.weights.size(), span = lags.span;
  std::vector<Term> terms;
  terms.reserve(count);
  if (span == 0) {
    for (std::size_t i = 0; i < count; ++i) {
      terms.push_back({lags.weights[i] * mean_square(lags, i), 1});
    }
    return terms;
  }
  // The covariance of the sums over two windows is the variance of the lags that they share.
  std::vector<double> cumulative{0};
  for (std::size_t i = 0; i < count + span; ++i) {
    cumulative.push_back(cumulative[i] + mean_square(lags, i));
  }
  Matrix covariance(count, count);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = i; j < count && j <= i + span; ++j) {
      covariance(i, j) = covariance(j, i) = cumulative[i + span + 1] - cumulative[j];
    }
  }
  for (const double value : symmetric_eigenvalues(covariance)) terms.push_back({value, 1});
  return terms;
}

std::vector<Term> grouped_weights(const LagSum& lags, const ChiSquareMixture& mixture) {
  if (lags.span > 0) {
    const double weight = std::min(lags.span + 1, lags.weights.size());
    return {{weight, mixture.mean() / weight}};
  }
  std::vector<Term> groups;
  for (const Term& term : mixture.terms()) {
    const double weight = term.weight * mixture.largest_weight();
    if (term.weight < kFaintestWeight) break;
    if (groups.empty() || weight < kLikeWeights * groups.back().weight) {
      groups.push_back({weight, term.degrees});
      continue;
    }
    Term& group = groups.back();
    group.degrees += term.degrees;
    group.weight += (weight - group.weight) * term.degrees / group.degrees;
  }
  return groups;
}

}  // namespace

WhiteNoiseLaw::WhiteNoiseLaw(const LagSum& lags)
    : mixture(terms_of(lags)),
      jump_weights(grouped_weights(lags, mixture)),
      degrees(2 * square(mixture.mean()) / mixture.variance()),
      row_share(1.0 / lags.n) {
  const std::vector<double>& weights = lags.weights;
  const double whole = dot(weights.data(), weights.data(), weights.size());
  for (const std::size_t gap : profile_lags(lags.n)) {
    const std::size_t count = weights.size() - std::min(gap, weights.size());
    weight_overlap.push_back(dot(weights.data(), weights.data() + weights.size() - count, count) /
                             whole);
  }
}

}  // namespace tsdep::detail
