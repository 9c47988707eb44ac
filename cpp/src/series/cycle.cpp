#include "series/cycle.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "numerics/fft.hpp"
#include "numerics/require.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// A period that is not whole gets its phases rounded to at least this many steps.
constexpr std::size_t kFewestBins = 512;
// What an ordinate must exceed, on average, for a run of first harmonics to be kept. Akaike's
// criterion would say 1; of 1, 1.5 and 2, the last gave the fewest false alarms on real hourly and
// five-minute series.
constexpr double kHarmonicPenalty = 2;
// A harmonic on its own must exceed the logarithm of their number by this: the 5% level.
constexpr double kLoneHarmonicMargin = 3;
constexpr int kMostIterations = 12;
constexpr std::size_t kShortestRun = 32;

}  // namespace

Cycle::Cycle(const Season& season, std::size_t n) : period_(season.period), phases_(n) {
  require(fits(season, n), "seasons has a period of ", period_, " rows; with ", n,
          " rows give one from 2 to ", n / 2, ", so that it comes round at least twice");
  exact_ = !season.phases.empty() || period_ == std::floor(period_);
  if (!season.phases.empty()) {
    const auto [low, high] = std::minmax_element(season.phases.begin(), season.phases.end());
    require(
        season.phases.size() == n && *low >= 0 && *high >= 1 && static_cast<std::size_t>(*high) < n,
        "the phases of the period ", period_, " do not fit; give one for each of the ", n,
        " rows, numbered from 0");
    bins_ = *high + 1;
    std::copy(season.phases.begin(), season.phases.end(), phases_.begin());
  } else if (exact_) {
    bins_ = static_cast<std::size_t>(period_);
    regular_ = true;
    for (std::size_t t = 0; t < n; ++t) phases_[t] = t < bins_ ? t : phases_[t - bins_];
  } else {
    bins_ = kFewestBins;
    while (bins_ < 4 * period_) bins_ *= 2;
    const double step = bins_ / period_;
    for (std::size_t t = 0; t < n; ++t) {
      phases_[t] = static_cast<std::size_t>(t * step) & (bins_ - 1);
    }
  }
  harmonics_ = exact_ ? bins_ / 2 : static_cast<std::size_t>(period_ / 2);
}

Cycle::Totals Cycle::totals(View x, double centre) const {
  // Regular phases are added up in runs of whole cycles, long enough for vector instructions.
  const std::size_t run = regular_ ? round_up(kShortestRun, bins_) : bins_;
  Totals found{Values(run), Values(run)};
  vectorized([=, regular = regular_, phases = phases_.data(), counts = found.counts.data(),
              sums = found.sums.data()] {
    const auto add = [&](std::size_t place, double value) {
      counts[place] += is_observed(value) ? 1.0 : 0.0;
      sums[place] += is_observed(value) ? value - centre : 0;
    };
    for (std::size_t t = 0; !regular && t < x.size(); ++t) add(phases[t], x[t]);
    for (std::size_t first = 0; regular && first < x.size(); first += run) {
      const std::size_t count = std::min(run, x.size() - first);
      for (std::size_t i = 0; i < count; ++i) add(i, x[first + i]);
    }
  });
  for (Values* part : {&found.counts, &found.sums}) {
    for (std::size_t i = run; i-- > bins_;) (*part)[i - bins_] += (*part)[i];
    part->resize(bins_);
  }
  return found;
}

Values Cycle::ordinates(View x) const {
  const Spread spread = spread_of(x);
  Values result(harmonics_);
  if (spread.variance <= 1e-24) return result;
  const Buffer bins = RealFft(bins_).transform(totals(x, spread.mean).sums);
  for (std::size_t k = 1; k <= harmonics_; ++k) {
    const double ordinate = std::norm(bins.complex()[k]) / (spread.count * spread.variance);
    // At the frequency pi there is one degree of freedom, and so a longer tail.
    result[k - 1] = 2 * k == bins_ ? (ordinate + 1) / 2 : ordinate;
  }
  return result;
}

bool Cycle::choose(View x, Harmonics& chosen) const {
  const Values heights = ordinates(x);
  chosen.resize(harmonics_);
  const double lone = std::log(harmonics_) + kLoneHarmonicMargin;
  std::size_t run = 0;
  double gain = 0, best = 0;
  for (std::size_t k = 0; k < harmonics_; ++k) {
    if (!chosen[k]) gain += std::min(heights[k], lone) - kHarmonicPenalty;
    if (gain > best) std::tie(best, run) = std::pair(gain, k + 1);
  }
  bool added = false;
  for (std::size_t k = 0; k < harmonics_; ++k) {
    if (!chosen[k] && (k < run || heights[k] > lone)) added = chosen[k] = true;
  }
  return added;
}

// The phases are not equally frequent, so the harmonics are not orthogonal. Conjugate gradients
// solve the normal equations, in one step where they are.
Values Cycle::pattern(View x, const Harmonics& chosen) const {
  const RealFft fft(bins_);
  const auto project = [&](Values& by_phase) {
    Buffer bins = fft.transform(by_phase);
    for (std::size_t k = 1; k < fft.bins(); ++k) {
      if (k > chosen.size() || !chosen[k - 1]) bins.complex()[k] = 0;
    }
    fft.backward(bins);
    for (std::size_t b = 0; b < bins_; ++b) by_phase[b] = bins[b] / bins_;
  };
  const auto inner = [&](const Values& a, const Values& b) {
    return dot(a.data(), b.data(), bins_);
  };
  auto [counts, rest] = totals(x, 0);
  Values profile(bins_), image(bins_);
  project(rest);
  Values direction = rest;
  double left = inner(rest, rest);
  const double enough = 1e-20 * left;
  for (int i = 0; i < kMostIterations && left > enough; ++i) {
    for (std::size_t b = 0; b < bins_; ++b) image[b] = counts[b] * direction[b];
    project(image);
    const double step = left / inner(direction, image), before = left;
    for (std::size_t b = 0; b < bins_; ++b) {
      profile[b] += step * direction[b];
      rest[b] -= step * image[b];
    }
    left = inner(rest, rest);
    for (std::size_t b = 0; b < bins_; ++b) direction[b] = rest[b] + left / before * direction[b];
  }
  Values by_row(x.size());
  const std::size_t looked_up = regular_ ? std::min(bins_, x.size()) : x.size();
  for (std::size_t t = 0; t < looked_up; ++t) by_row[t] = profile[phases_[t]];
  for (std::size_t done = looked_up; done < x.size(); done *= 2) {
    std::copy_n(by_row.data(), std::min(done, x.size() - done), by_row.data() + done);
  }
  return by_row;
}

// Strong harmonics swell the variance against which the faint ones are judged, hence the rounds.
Cycle::Harmonics Cycle::remove_from(Values& x) const {
  Harmonics chosen;
  for (int round = 0; round < 3; ++round) {
    if (!choose(x, chosen)) return round == 0 ? Harmonics() : chosen;
    const double before = spread_of(x).variance;
    subtract(x, pattern(x, chosen));
    if (spread_of(x).variance > 0.8 * before) break;
  }
  return chosen;
}

void subtract(Values& x, View pattern) {
  vectorized([=, out = x.data(), n = x.size()] {
    for (std::size_t t = 0; t < n; ++t) out[t] -= pattern[t];
  });
}

}  // namespace tsdep::detail
