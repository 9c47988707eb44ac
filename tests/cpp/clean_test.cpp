#include <algorithm>
#include <cmath>

#include "check.hpp"
#include "numerics/random.hpp"
#include "series/cycle.hpp"
#include "series/regression.hpp"
#include "series/scores.hpp"
#include "tsdep/tsdep.hpp"

using namespace tsdep;
using namespace tsdep::detail;

namespace {

Values normals(std::size_t n, std::uint64_t seed) {
  Values values(n);
  Random(seed, 0).fill_normal(values.data(), n);
  return values;
}

}  // namespace

TEST_CASE("all the harmonics of a whole period give its phase means, with gaps too") {
  Values x = normals(103, 1);
  x[4] = x[11] = x[50] = NAN;
  const Values pattern = Cycle(7, x.size()).pattern(x, Cycle::Harmonics(3, true));
  for (std::size_t phase = 0; phase < 7; ++phase) {
    Values own;
    for (std::size_t t = phase; t < x.size(); t += 7) own.push_back(x[t]);
    CHECK_NEAR(pattern[phase], spread_of(own).mean, 1e-9);
  }
}

TEST_CASE("the errors of a regression are orthogonal to the terms that it took") {
  const Values source = normals(400, 2);
  Values target = normals(400, 3);
  for (std::size_t t = 2; t < 400; ++t) target[t] += 0.8 * source[t] - 0.5 * source[t - 2];
  Regression regression(target);
  regression.offer(source, 0, 5, regression.usual_penalty());
  regression.fit(false);
  for (const std::size_t lag : {0, 2}) {
    double product = 0;
    for (std::size_t t = 2; t < 400; ++t) {
      if (is_observed(regression.errors()[t])) product += regression.errors()[t] * source[t - lag];
    }
    CHECK_NEAR(product, 0.0, 1e-9);
  }
}

TEST_CASE("a regression over many blocks predicts across gaps as the recursion does") {
  const std::size_t n = 5000;
  Values target = normals(n, 4);
  for (std::size_t t = 1; t < n; ++t) target[t] += 0.6 * target[t - 1];
  for (const std::size_t gap : {700, 2047, 4096}) target[gap] = NAN;
  Regression regression(target);
  regression.offer_own_lags(1);
  regression.fit(false);
  const Values& errors = regression.errors();
  const double slope =
      (target[11] - errors[11] - target[21] + errors[21]) / (target[10] - target[20]);
  const double intercept = target[11] - errors[11] - slope * target[10];
  CHECK_NEAR(slope, 0.6, 0.04);
  for (std::size_t t = 2; t < n; ++t) {
    if (!is_observed(target[t])) continue;
    const bool bridged = !is_observed(target[t - 1]);
    const double error = target[t] - intercept -
                         slope * (bridged ? intercept + slope * target[t - 2] : target[t - 1]);
    CHECK_NEAR(errors[t], bridged ? error / std::hypot(1, slope) : error, 1e-9);
  }
}

TEST_CASE("ranks and gross errors equal those from a plain sort") {
  for (const std::size_t n : {9, 300, 20'001}) {
    Values x = normals(n, 5);
    for (std::size_t t = 0; t < n; t += 3) x[t] = std::round(4 * x[t]);
    x[1] = NAN;
    x[2] = 1e3;
    Values sorted = observed_values(x), clipped = x;
    std::sort(sorted.begin(), sorted.end());
    const Values ranks = uniform_ranks(x);
    clip_gross_errors(clipped);
    const double low = sorted[1 + sorted.size() / 100],
                 high = sorted.rbegin()[1 + sorted.size() / 100];
    CHECK(std::isnan(ranks[1]));
    for (std::size_t t = 2; t < n; ++t) {
      const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), x[t]);
      CHECK_NEAR(ranks[t], ((first - sorted.begin()) + (last - sorted.begin()) + 1.0) / (2 * n),
                 1e-15);
      CHECK_NEAR(clipped[t], std::clamp(x[t], 2 * low - high, 2 * high - low), 1e-12);
    }
  }
}

TEST_CASE("a screen with analyze equals analyze, with a season, gaps and a given series") {
  const std::size_t n = 210;
  const Values driver = normals(n, 4);
  std::vector<Values> data;
  for (std::uint64_t i = 0; i < 4; ++i) {
    Values& column = data.emplace_back(normals(n, 5 + i));
    for (std::size_t t = 0; t < n; ++t) column[t] += driver[t] + (t % 7 == 0 ? 6 : 0);
  }
  std::fill_n(data[1].begin(), 30, NAN);
  data[2][100] = NAN;
  ScreenOptions options;
  AnalyzeOptions& analysis = options.analysis.emplace();
  analysis.given.series = {driver};
  analysis.mask_missing = true;
  const ScreenResult result = screen({data.begin(), data.end()}, options);
  CHECK(result.tested == 6);
  for (const ScreenedPair& pair : result.pairs) {
    const Report report = analyze(data[pair.x], data[pair.y], analysis);
    CHECK_NEAR(pair.logpvalue, report.logpvalue, 1e-12 * (1 - report.logpvalue));
    CHECK(report.cleaning[0].periods.at(0) == 7);
  }
}

TEST_CASE("short, tied and gappy series give a p-value or an InputError") {
  int answered = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed, 1);
    const std::size_t n = 20 + random() % 70;
    const auto odd_series = [&] {
      const double zeros = random.uniform() * (random() % 2),
                   gaps = 0.6 * random.uniform() * (random() % 2);
      const bool wanders = random() % 3 == 0;
      Values x = normals(n, random());
      double level = 0;
      for (double& value : x) {
        level = (wanders ? level : 0) + (random.uniform() < zeros ? 0 : std::round(3 * value));
        value = random.uniform() < gaps ? NAN : level;
      }
      return x;
    };
    const Values x = odd_series(), y = odd_series(), driver = odd_series();
    AnalyzeOptions options;
    HongTestOptions hong;
    options.mask_missing = hong.mask_missing = true;
    hong.clean = seed % 4 < 2;
    if (seed % 2 == 0) options.given.series = {driver};
    try {
      const Report report = analyze(x, y, options);
      CHECK(std::isfinite(report.logpvalue + report.effect_interval.lower +
                          report.effect_interval.upper));
      CHECK(std::isfinite(hong_test(x, y, hong).logpvalue));
      ++answered;
    } catch (const InputError& error) {
      CHECK(std::string(error.what()).find("nan") == std::string::npos);
    }
  }
  CHECK(answered > 60);
}
