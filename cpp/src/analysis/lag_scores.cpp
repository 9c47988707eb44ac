#include "analysis/lag_scores.hpp"

#include <algorithm>

#include "numerics/cross_products.hpp"
#include "numerics/fft.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// A lag with less overlap than this has no score.
constexpr double kLeastOverlap = 5;
// An excess kurtosis of the cross-product below this changes no tail that matters.
constexpr double kNegligibleKurtosis = 1e-3;
// Jumps go the unlikely way with at least this chance, which keeps that tail from ending.
constexpr double kLeastChance = 0.05;

// Two streams with no frequency in common have no correlation at any lag, but for their ends.
constexpr double kLeastFactor = 0.5;

// Set on the cross-correlogram of two series whose log volatility is one fractional noise, d = 0.4.
constexpr double kWindowShare = 0.35;

// Where both streams have rare large values, their cross-product is a count of meetings. It is
// taken for a compound Poisson sum of jumps of one size, up or down, with the same third and fourth
// cumulants. This is twice that law's rate function at t >= 0, the saddlepoint's squared score.
double poisson_square(double t, double skewness, double kurtosis) {
  const double jump = std::sqrt(kurtosis);
  const double up = std::clamp((1 + skewness / jump) / 2, kLeastChance, 1 - kLeastChance);
  const double down = 1 - up, drift = up - down, target = jump * t + drift;
  const double tilt = (target + std::sqrt(square(target) + 4 * up * down)) / (2 * up);
  return 2 * (target * std::log(tilt) - (up * tilt + down / tilt - 1)) / kurtosis;
}

// Given both periodograms, only the phases are random, and a cross-product has the excess kurtosis
// -12 / n. This is Cornish and Fisher's correction for that.
double given_the_spectra(double square, double overlap) {
  return square * (overlap + square) / (overlap + 3);
}

Values activity_or_ones(const Streams& streams) {
  const std::size_t n = streams.features[kShock].values.size();
  return streams.activity.empty() ? Values(n, 1.0) : streams.activity;
}

}  // namespace

Overlaps::Overlaps(const Streams& x, const Streams& y, std::size_t max_lag) : max_lag_(max_lag) {
  if (!x.activity.empty() || !y.activity.empty()) {
    values_ = cross_products(activity_or_ones(x), activity_or_ones(y), max_lag, Ends::zero);
    return;
  }
  for (std::size_t i = 0; i <= 2 * max_lag; ++i) {
    values_.push_back(x.count - std::abs(static_cast<double>(i) - max_lag));
  }
}

std::size_t shared_count(const Streams& x, const Streams& y) {
  if (x.activity.empty() || y.activity.empty()) return std::min(x.count, y.count);
  std::size_t count = 0;
  for (std::size_t t = 0; t < x.activity.size(); ++t) count += x.activity[t] * y.activity[t] > 0;
  return count;
}

LagScores::LagScores(const Stream& x, const Stream& y, const Overlaps& overlaps,
                     std::size_t max_lag)
    : x_(x),
      y_(y),
      overlaps_(overlaps),
      max_lag_(max_lag),
      products_(cross_products(x.values, y.values, max_lag, Ends::zero)),
      bartlett_factor_(dot(x.spectrum.data(), y.spectrum.data(), x.spectrum.size())),
      skewness_(x.skewness * y.skewness),
      excess_kurtosis_(std::max(0.0, x.excess_kurtosis) * std::max(0.0, y.excess_kurtosis)) {
  bartlett_factor_ = std::max(bartlett_factor_, kLeastFactor);
}

double LagScores::square_bound(int lag) const {
  const double overlap = overlaps_.at(lag);
  if (overlap < kLeastOverlap) return 0;
  const double plain = detail::square(products_[max_lag_ + lag]) / (bartlett_factor_ * overlap);
  return given_the_spectra(plain, overlap);
}

double LagScores::square(int lag) const {
  const double overlap = overlaps_.at(lag);
  if (overlap < kLeastOverlap) return 0;
  const double t = products_[max_lag_ + lag] / std::sqrt(bartlett_factor_ * overlap);
  return given_the_spectra(with_heavy_tails(t, overlap), overlap);
}

double LagScores::with_heavy_tails(double t, double overlap) const {
  const double kurtosis = std::max(excess_kurtosis_, detail::square(skewness_)) / overlap;
  if (kurtosis < kNegligibleKurtosis) return t * t;
  const double skewness = (t < 0 ? -skewness_ : skewness_) / std::sqrt(overlap);
  return std::clamp(poisson_square(std::abs(t), skewness, kurtosis), 0.0, t * t);
}

// Bartlett's factor is taken with the window's gain at each frequency, which is 1 at all but the
// low.
double LagScores::common_factor_score(std::size_t bandwidth) const {
  const double width = bandwidth, length = fast_length(x_.values.size());
  double sum = 0, overlap = 0, power = 0;
  for (int lag = 1 - static_cast<int>(bandwidth); lag < width; ++lag) {
    const double weight = (lag == 0 ? 1 : 0) + kWindowShare * (1 - std::abs(lag) / width);
    sum += weight * products_[max_lag_ + lag];
    overlap += weight * weight * overlaps_.at(lag);
    power += weight * weight;
  }
  double factor = bartlett_factor_, fourth = 0;
  const std::size_t last = std::min<double>(x_.spectrum.size(), 4 * length / width);
  for (std::size_t j = 1; j < last; ++j) {
    const double angle = kPi * j / length, plain = x_.spectrum[j] * y_.spectrum[j];
    const double fejer = detail::square(std::sin(width * angle) / std::sin(angle)) / width;
    const double term = detail::square(1 + kWindowShare * fejer) * plain;
    factor += term - plain;
    fourth += term * term;
  }
  if (overlap < kLeastOverlap * power) return 0;
  const double t = sum / std::sqrt(std::max(factor / power, kLeastFactor) * overlap);
  // With random phases the excess kurtosis is -1.5 fourth / factor^2.
  const double rows = std::min(overlap / power, 8 * factor * factor / (fourth + 1e-300));
  return std::copysign(std::sqrt(given_the_spectra(with_heavy_tails(t, overlap / power), rows)), t);
}

double LagScores::correlation(int lag) const {
  const double overlap = overlaps_.at(lag);
  return overlap < kLeastOverlap ? 0 : std::clamp(products_[max_lag_ + lag] / overlap, -1.0, 1.0);
}

}  // namespace tsdep::detail
