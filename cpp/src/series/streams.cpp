#include "series/streams.hpp"

#include <algorithm>
#include <utility>

#include "numerics/fft.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"
#include "series/activity.hpp"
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

// The last one uses up the ranks.
Values feature_of(Values& ranks, std::size_t feature) {
  if (feature == kShock) return normal_scores_of_ranks(ranks);
  if (feature == kSize) return size_scores_of_ranks(ranks);
  Values values = feature == kEvenShape ? std::exchange(ranks, {}) : ranks;
  vectorized([odd = feature == kOddShape, x = values.data(), n = values.size()] {
    for (std::size_t t = 0; t < n; ++t) {
      // Chebyshev's polynomials of cos(pi u), which Taylor's series gives to 4 places.
      const double angle = kPi * (0.5 - x[t]), s = angle * angle;
      const double c = angle * (1 + s * (-1.0 / 6 + s * (1.0 / 120 - s * (1.0 / 5040))));
      x[t] = odd ? c * (4 * c * c - 3) : 1 + 8 * c * c * (c * c - 1);
    }
  });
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
// that was missed can then weigh no more than noise does. Says whether there was one.
bool flatten_lines(Buffer& bins, double count) {
  const double limit = count * (std::log(count / 2) + kLineMargin);
  bool changed = false;
  for (std::size_t j = 1; 2 * j < bins.size(); ++j) {
    const double power = square(bins[2 * j]) + square(bins[2 * j + 1]);
    if (power <= limit) continue;
    bins.complex()[j] *= std::sqrt(std::max(count, limit * limit / power) / power);
    changed = true;
  }
  return changed;
}

void add_shape(double count, Stream& stream) {
  const auto [third, fourth] = vectorized([x = View(stream.values)](auto simd) {
    PackOf<decltype(simd)> cubes{}, fourths{};
    const auto add = [&](const auto& value) TSDEP_INLINED {
      cubes += value * value * value;
      fourths += value * value * (value * value);
    };
    std::size_t t = 0;
    for (; t + simd.kLanes <= x.size(); t += simd.kLanes) add(simd.load(x.data() + t));
    add(simd.load_last(x.end(), x.size() - t));
    return std::pair(lane_sum(cubes), lane_sum(fourths));
  });
  stream.skewness = third / count;
  stream.excess_kurtosis = fourth / count - 3;
}

// For values of this spread, with NaN at these gaps.
Stream to_stream(Values values, const Spread& spread, const std::vector<std::size_t>& gaps,
                 const RealFft& fft) {
  const double count = spread.count;
  const auto transform = [&](const Spread& own) {
    rescale(values, own);
    for (const std::size_t gap : gaps) values[gap] = 0;
    return fft.transform(values);
  };
  Buffer bins = transform(spread);
  if (flatten_lines(bins, count)) {
    fft.backward(bins);
    std::copy_n(bins.data(), values.size(), values.data());
    bins = Buffer();
    for (const std::size_t gap : gaps) values[gap] = NAN;
    bins = transform(spread_of(values));
  }
  Stream stream{true, std::move(values), Values(fft.bins())};
  add_shape(count, stream);
  const double scale = std::sqrt(2.0 / fft.length()) / count;
  for (std::size_t j = 0; j < fft.bins(); ++j) {
    stream.spectrum[j] = scale * (square(bins[2 * j]) + square(bins[2 * j + 1]));
  }
  if (fft.length() % 2 == 0) stream.spectrum.back() /= std::sqrt(2.0);
  return stream;
}

}  // namespace

Streams make_streams(Surprises surprises, const std::string& name, const Drivers& drivers,
                     std::size_t feature_count) {
  const std::size_t n = surprises.scaled.size();
  surprises.adjusted = Values();
  surprises.errors = Values();
  Values ranks = uniform_ranks(std::exchange(surprises.scaled, {}));
  const std::size_t count = spread_of(ranks).count;
  require(count >= 10, name, " has only ", count, " values that can be compared with their past; ",
          "give a longer series, or one with fewer gaps");
  const RealFft fft(fast_length(n));
  const Steps steps{surprises.cleaning.level_breaks};
  std::vector<std::size_t> shock_gaps;

  Streams streams;
  for (std::size_t feature = 0; feature < feature_count; ++feature) {
    Values values = feature_of(ranks, feature);
    for (const std::size_t gap : shock_gaps) values[gap] = NAN;
    // Only what is taken out before the regression needs a scale to be judged by.
    const bool adjusted = surprises.discrete || !surprises.cycles.empty();
    const bool varies = !adjusted || rescale(values).variance > kNothingLeft;
    if (surprises.discrete) steps.remove_from(values);
    for (const Cycle& cycle : surprises.cycles) {
      cycle.remove_from(values);
      remove_faint_harmonics(values, cycle);
    }
    double left = 0;
    {
      Regression regression(std::move(values));
      const bool unwhitened = surprises.discrete || feature == kSize;
      offer_past(surprises.cycles, std::min(default_max_order(count), unwhitened ? 12 : 3),
                 regression);
      regression.offer_trend(regression.usual_penalty());
      offer_shapes(drivers, regression);
      left = regression.target_spread().variance;
      if (varies && left > kNothingLeft) regression.fit(false);
      values = regression.take_errors();
    }
    Spread spread = spread_of(values);
    if (spread.count < 10 ||
        (adjusted ? left * spread.variance : spread.variance / left) <= kNothingLeft) {
      require(feature != kShock, name, " is explained perfectly by a cycle, its own past or the ",
              "given series, so it has no surprises to test; use a series with some randomness");
      streams.features.emplace_back();
      continue;
    }
    for (const Cycle& cycle : surprises.cycles) remove_periodic_autocorrelation(values, cycle);
    if (!surprises.cycles.empty()) spread = spread_of(values);
    std::vector<std::size_t> gaps = spread.count < n ? gaps_of(values) : std::vector<std::size_t>();
    streams.features.push_back(to_stream(std::move(values), spread, gaps, fft));
    if (feature != kShock) continue;
    streams.count = spread.count;
    streams.activity = activity_of(streams.features[kShock].values, gaps, surprises.cycles);
    shock_gaps = std::move(gaps);
  }
  return streams;
}

}  // namespace tsdep::detail
