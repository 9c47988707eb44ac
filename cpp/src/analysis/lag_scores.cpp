#include "analysis/lag_scores.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// An excess kurtosis of the cross-product below this changes no tail that matters.
constexpr double kNegligibleKurtosis = 1e-3;
// Jumps go the unlikely way with at least this chance, which keeps that tail from ending.
constexpr double kLeastChance = 0.05;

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
// -12 / n. This is Cornish and Fisher's correction for that, of square / variance.
template <class Number>
TSDEP_INLINE Number given_the_spectra(const Number& square, const Number& variance,
                                      const Number& overlap) {
  return square * (overlap * variance + square) / (variance * variance * (overlap + 3.0));
}

}  // namespace

LagScores::LagScores(const Streams& x, const Streams& y, const StreamProducts& products,
                     std::size_t pair)
    : x_(x.features[pair / kFeatureCount]),
      y_(y.features[pair % kFeatureCount]),
      products_(products),
      pair_(pair),
      skewness_(x_.skewness * y_.skewness),
      excess_kurtosis_(
          std::max(std::max(0.0, x_.excess_kurtosis) * std::max(0.0, y_.excess_kurtosis),
                   skewness_ * skewness_)) {}

void LagScores::write_near_squares(double* out) const {
  const std::size_t count = products_.width();
  const double* products = products_.near_lags(pair_) - products_.reach;
  const double* overlaps = products_.overlaps() - products_.reach;
  // Below this overlap a lag has no score, or needs the allowance for heavy tails.
  const double least = std::max(kLeastOverlap, excess_kurtosis_ * (1.001 / kNegligibleKurtosis));
  const bool light =
      count >= kPanel && vectorized([=, factor = products_.bartlett_factors[pair_]](auto simd) {
        auto fewest = simd.load(overlaps);
        for (std::size_t next = 0; next < count; next += simd.kLanes) {
          const std::size_t i = std::min(next, count - simd.kLanes);
          const auto overlap = simd.load(overlaps + i), product = simd.load(products + i);
          store(out + i, given_the_spectra(product * product, factor * overlap, overlap));
          fewest = pack_min(fewest, overlap);
        }
        return lane_min(fewest) > least;
      });
  for (std::size_t i = 0; !light && i < count; ++i) out[i] = square(products[i], overlaps[i]);
}

double LagScores::square(double product, double overlap) const {
  if (overlap < kLeastOverlap) return 0;
  const double t = product / std::sqrt(products_.bartlett_factors[pair_] * overlap);
  return given_the_spectra(with_heavy_tails(t, overlap), 1.0, overlap);
}

double LagScores::with_heavy_tails(double t, double overlap) const {
  const double kurtosis = excess_kurtosis_ / overlap;
  if (kurtosis < kNegligibleKurtosis) return t * t;
  const double skewness = (t < 0 ? -skewness_ : skewness_) / std::sqrt(overlap);
  return std::clamp(poisson_square(std::abs(t), skewness, kurtosis), 0.0, t * t);
}

// Bartlett's factor is taken with the window's gain at each frequency, which is 1 at all but the
// low.
double LagScores::common_factor_score(const LagWindow& window) const {
  const auto last = static_cast<int>(window.factor_weights.size()) - 1;
  double sum = 0, overlap = 0, power = 0;
  for (int lag = -last; lag <= last; ++lag) {
    const double weight = window.factor_weights[std::abs(lag)];
    sum += weight * products_.near_lags(pair_)[lag];
    overlap += weight * weight * products_.overlaps()[lag];
    power += weight * weight;
  }
  const auto [added, fourth] = vectorized([x = x_.spectrum.data(), y = y_.spectrum.data(),
                                           gains = View(window.factor_gains)](auto simd) {
    PackOf<decltype(simd)> surplus{}, squares{};
    std::size_t j = 1;
    for (; j + simd.kLanes <= gains.size(); j += simd.kLanes) {
      const auto plain = simd.load(x + j) * simd.load(y + j),
                 term = simd.load(gains.data() + j) * plain;
      surplus += term - plain;
      squares += term * term;
    }
    std::pair sums(lane_sum(surplus), lane_sum(squares));
    for (; j < gains.size(); ++j) {
      sums.first += (gains[j] - 1) * x[j] * y[j];
      sums.second += detail::square(gains[j] * x[j] * y[j]);
    }
    return sums;
  });
  const double factor = products_.bartlett_factors[pair_] + added;
  if (overlap < kLeastOverlap * power) return 0;
  const double t = sum / std::sqrt(std::max(factor / power, kLeastBartlettFactor) * overlap);
  // With random phases the excess kurtosis is -1.5 fourth / factor^2.
  const double rows = std::min(overlap / power, 8 * factor * factor / (fourth + 1e-300));
  return std::copysign(
      std::sqrt(given_the_spectra(with_heavy_tails(t, overlap / power), 1.0, rows)), t);
}

double LagScores::correlation(int lag) const {
  for (const FarLag& kept : products_.far_lags) {
    if (kept.pair == pair_ && kept.lag == lag) return correlation_of(kept.product, kept.overlap);
  }
  return correlation_of(products_.near_lags(pair_)[lag], products_.overlaps()[lag]);
}

}  // namespace tsdep::detail
