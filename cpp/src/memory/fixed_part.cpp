#include "memory/fixed_part.hpp"

#include <algorithm>
#include <numeric>

#include "memory/memory_band.hpp"
#include "memory/trend.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"
#include "numerics/vector_math.hpp"
#include "series/checks.hpp"
#include "series/periods.hpp"

namespace tsdep::detail {
namespace {

std::vector<Cycle> cycles_of(View x, const Seasons& seasons) {
  if (seasons.search || !seasons.candidates.empty()) return find_cycles(x, seasons);
  std::vector<Cycle> cycles;
  cycles.reserve(seasons.known.size());
  for (const Season& season : seasons.known) cycles.emplace_back(season, x.size());
  return cycles;
}

// The parts are nearly orthogonal, so a few rounds of one at a time fit them all together.
void remove_parts(Buffer& series, const std::vector<Cycle>& cycles, int degree) {
  const int rounds = cycles.size() + (degree > 0 ? 1 : 0) > 1 ? 4 : 1;
  for (int round = 0; round < rounds; ++round) {
    if (degree > 0) remove_polynomial(series.data(), series.size(), degree);
    for (const Cycle& cycle : cycles) {
      check_interrupt();
      const std::size_t count = cycle.is_exact() ? cycle.phase_count() : cycle.period();
      const Values pattern = cycle.pattern(series, Cycle::Harmonics(count / 2, true));
      for (std::size_t t = 0; t < series.size(); ++t) series[t] -= pattern[t];
    }
  }
}

// In a series that wanders, a pattern fitted to the levels would take up the gap between its ends.
void remove_from_changes(Buffer& series, const std::vector<Cycle>& cycles) {
  const std::size_t n = series.size();
  double* values = series.data();
  const double drift = (values[n - 1] - values[0]) / (n - 1);
  std::adjacent_difference(values, values + n, values);
  values[0] = NAN;  // which a pattern leaves out
  remove_parts(series, cycles, 0);
  values[0] = 0;
  for (std::size_t t = 1; t < n; ++t) values[t] += values[t - 1] + drift;
}

}  // namespace

Buffer without_fixed_part(View x, const LocalWhittleOptions& options,
                          std::vector<double>& periods) {
  const std::size_t n = x.size();
  Buffer series(n);
  standardize(x, options.name, series.data());
  const std::vector<Cycle> cycles = cycles_of(series, options.seasons);
  remove_parts(series, cycles, options.detrend);
  if (cycles.empty()) return series;

  for (const Cycle& cycle : cycles) periods.push_back(cycle.period());
  require(dot(series.data(), series.data(), n) > kRoundingPower * n, options.name,
          " is nothing but its seasons, so it has no memory to estimate; use a series with some "
          "noise in it");
  standardize(series, options.name, series.data());
  Warnings unused;
  if (!warn_if_nonstationary(series, options.name, unused)) return series;
  standardize(x, options.name, series.data());
  remove_from_changes(series, cycles);
  standardize(series, options.name, series.data());
  remove_parts(series, {}, options.detrend);
  return series;
}

double share_of_band_left(View periods, std::size_t n, std::size_t m) {
  if (periods.empty()) return 1;
  std::vector<bool> emptied(m + 1);
  for (const double period : periods) {
    for (std::size_t k = 1; k * n / period < m + 0.5; ++k) {
      emptied[std::min<std::size_t>(std::lround(k * n / period), m)] = true;
    }
  }
  const std::size_t left = std::count(emptied.begin() + 1, emptied.end(), false);
  require(left >= 2, "the seasons' harmonics fill the lowest ", m,
          " frequencies; give fewer or shorter periods, or a larger bandwidth");
  return static_cast<double>(left) / m;
}

}  // namespace tsdep::detail
