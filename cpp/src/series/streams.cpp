#include "series/streams.hpp"

#include <algorithm>
#include <numeric>

#include "numerics/fft.hpp"
#include "numerics/vector_math.hpp"
#include "series/breaks.hpp"
#include "series/scores.hpp"
#include "spectral/autoregression.hpp"

namespace tsdep::detail {
namespace {

constexpr double kNothingLeft = 1e-10;
// White noise has an ordinate this far over log(n / 2) in one series of three.
constexpr double kLineMargin = 1;
// Taking out every phase mean then costs at most an eighth of the rows. With fewer cycles it did no
// good on simulated hourly load, and with fewer phases none on real hourly series.
constexpr std::size_t kCyclesForAll = 8, kManyPhases = 32;

Values feature_of(View ranks, std::size_t feature) {
  if (feature == kShock) return normal_scores_of_ranks(ranks);
  if (feature == kSize) return size_scores_of_ranks(ranks);
  Values values(ranks.begin(), ranks.end());
  for (double& value : values) {
    // Chebyshev's polynomials of cos(pi u), which Taylor's series gives to 4 places.
    const double angle = kPi * (0.5 - value), s = angle * angle;
    const double c = angle * (1 - s / 6 * (1 - s / 20 * (1 - s / 42)));
    value = feature == kOddShape ? c * (4 * c * c - 3) : 1 + 8 * c * c * (c * c - 1);
  }
  return values;
}

// A sharp pattern has many harmonics that are each too faint to be chosen, and all in step with a
// partner's. So a long season that has come round often enough to afford it loses every one.
void remove_faint_harmonics(Values& values, const Cycle& cycle) {
  if (!cycle.is_exact() || cycle.phase_count() < kManyPhases) return;
  if (spread_of(values).count < kCyclesForAll * cycle.phase_count()) return;
  subtract(values, cycle.pattern(values, Cycle::Harmonics(cycle.phase_count() / 2, true)));
}

// A series may be more persistent at some phases than at others, while white on the whole. Two that
// share the calendar then have a larger cross-product near lag 0 than Bartlett's factor allows for.
void remove_periodic_autocorrelation(Values& values, const Cycle& cycle) {
  const std::size_t n = values.size();
  for (std::size_t lag = 1; lag <= 2; ++lag) {
    rescale(values);
    Values products(n, NAN), squares(n, NAN);
    for (std::size_t t = lag; t < n; ++t) {
      products[t] = values[t] * values[t - lag];
      squares[t] = square(values[t - lag]) + 0 * values[t];
    }
    Cycle::Harmonics chosen;
    if (!cycle.choose(products, chosen)) return;
    const Values covariance = cycle.pattern(products, chosen),
                 variance = cycle.pattern(squares, chosen);
    for (std::size_t t = n; t-- > lag;) {
      if (!is_observed(products[t])) continue;
      values[t] -=
          std::clamp(covariance[t] / std::max(0.5, variance[t]), -0.9, 0.9) * values[t - lag];
    }
  }
}

// Lowers any line that is left, whatever its period, and the further the higher it is. A season
// that was missed can then weigh no more than noise does.
void flatten_lines(Values& values, const RealFft& fft) {
  const double count = rescale(values).count;
  Buffer bins = fft.transform(zero_filled(values));
  const double limit = count * (std::log(count / 2) + kLineMargin);
  bool changed = false;
  for (std::size_t j = 1; j < fft.bins(); ++j) {
    const double power = square(bins[2 * j]) + square(bins[2 * j + 1]);
    if (power <= limit) continue;
    bins.complex()[j] *= std::sqrt(std::max(count, limit * limit / power) / power);
    changed = true;
  }
  if (!changed) return;
  fft.backward(bins);
  for (std::size_t t = 0; t < values.size(); ++t) values[t] = bins[t] + 0 * values[t];
  rescale(values);
}

Stream to_stream(const Values& values, const RealFft& fft) {
  Stream stream{zero_filled(values), Values(fft.bins())};
  const double count = spread_of(values).count;
  for (const double value : stream.values) {
    stream.skewness += value * value * value;
    stream.excess_kurtosis += square(value * value);
  }
  stream.skewness /= count;
  stream.excess_kurtosis = stream.excess_kurtosis / count - 3;
  const Buffer bins = fft.transform(stream.values);
  const double scale = std::sqrt(2.0 / fft.length()) / count;
  for (std::size_t j = 0; j < fft.bins(); ++j) {
    stream.spectrum[j] = scale * (square(bins[2 * j]) + square(bins[2 * j + 1]));
  }
  if (fft.length() % 2 == 0) stream.spectrum.back() /= std::sqrt(2.0);
  return stream;
}

// The local mean of the squares, as far as it varies more than it would by chance.
void follow_slow_changes(const Values& squares, Values& activity) {
  const std::size_t n = squares.size(), half = std::max<std::size_t>(8, n / 128);
  Values totals(n + 1), counts(n + 1), local(n);
  for (std::size_t t = 0; t < n; ++t) {
    totals[t + 1] = totals[t] + (is_observed(squares[t]) ? squares[t] : 0);
    counts[t + 1] = counts[t] + (is_observed(squares[t]) ? 1 : 0);
  }
  double inverse_counts = 0;
  for (std::size_t t = 0; t < n; ++t) {
    const std::size_t first = t - std::min(t, half), last = std::min(n, t + half + 1);
    const double count = counts[last] - counts[first];
    local[t] = is_observed(squares[t]) ? (totals[last] - totals[first]) / count : NAN;
    if (is_observed(squares[t])) inverse_counts += 1 / count;
  }
  const Spread spread = spread_of(local);
  const double noise = spread_of(squares).variance * inverse_counts / spread.count;
  // The variance of n / (2 half) window means is itself uncertain.
  if (spread.variance <= noise * (1 + 3 * std::sqrt(3.0 * half / spread.count))) return;
  const double trust = 1 - noise / spread.variance;
  for (std::size_t t = 0; t < n; ++t) activity[t] *= 1 + trust * (local[t] / spread.mean - 1);
}

Values activity_of(const Values& shocks, const std::vector<Cycle>& cycles) {
  const std::size_t n = shocks.size();
  Values squares = shocks, activity(n, 1.0);
  for (double& value : squares) value *= value;
  for (const Cycle& cycle : cycles) {
    Values rest = squares;
    if (cycle.remove_from(rest).empty()) continue;
    for (std::size_t t = 0; t < n; ++t) activity[t] *= std::max(0.1, squares[t] - rest[t]);
  }
  follow_slow_changes(squares, activity);
  for (std::size_t t = 0; t < n; ++t) activity[t] += 0 * shocks[t];
  const Spread spread = spread_of(activity);
  if (spread.count == n && spread.variance == 0) return {};
  for (double& value : activity) value /= spread.mean;
  return zero_filled(activity);
}

}  // namespace

Streams make_streams(const Surprises& surprises, const std::string& name, const Drivers& drivers,
                     std::size_t feature_count) {
  const std::size_t n = surprises.scaled.size();
  const Values ranks = uniform_ranks(surprises.scaled);
  const std::size_t count = spread_of(ranks).count;
  require(count >= 10, name, " has only ", count, " values that can be compared with their past; ",
          "give a longer series, or one with fewer gaps");
  const RealFft fft(fast_length(n));
  const Steps steps{surprises.cleaning.level_breaks};
  Values time(n), shocks;
  std::iota(time.begin(), time.end(), 0.0);

  Streams streams;
  for (std::size_t feature = 0; feature < feature_count; ++feature) {
    Values values = feature_of(ranks, feature);
    for (std::size_t t = 0; t < shocks.size(); ++t) values[t] += 0 * shocks[t];
    const bool varies = rescale(values).variance > kNothingLeft;
    if (surprises.discrete) subtract(values, steps.pattern(values));
    for (const Cycle& cycle : surprises.cycles) {
      cycle.remove_from(values);
      remove_faint_harmonics(values, cycle);
    }
    Regression regression(values);
    const bool unwhitened = surprises.discrete || feature == kSize;
    offer_past(surprises.cycles, std::min(default_max_order(count), unwhitened ? 12 : 3),
               regression);
    regression.offer(time, 0, 0, regression.usual_penalty());
    offer_shapes(drivers, regression);
    const double left = spread_of(values).variance;
    if (varies && left > kNothingLeft) regression.fit(false);
    values = regression.take_errors();
    if (left * spread_of(values).variance <= kNothingLeft || spread_of(values).count < 10) {
      require(feature != kShock, name, " is explained perfectly by a cycle, its own past or the ",
              "given series, so it has no surprises to test; use a series with some randomness");
      streams.features.emplace_back();
      continue;
    }
    for (const Cycle& cycle : surprises.cycles) remove_periodic_autocorrelation(values, cycle);
    flatten_lines(values, fft);
    streams.features.push_back(to_stream(values, fft));
    if (feature == kShock) shocks = std::move(values);
  }
  streams.count = spread_of(shocks).count;
  streams.activity = activity_of(shocks, surprises.cycles);
  return streams;
}

}  // namespace tsdep::detail
