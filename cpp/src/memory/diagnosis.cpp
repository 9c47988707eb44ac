#include "memory/diagnosis.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>

#include "memory/pooled_band.hpp"
#include "memory/robust_fit.hpp"
#include "numerics/require.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

constexpr double kFalseCycles = 2e-4;
constexpr std::size_t kNeighbours = 8;  // on each side, past the next one, which shares a peak

// The chance that an exponential exceeds `ratio` times the rank-th smallest of `count` others.
double chance_of_ratio(double ratio, std::size_t rank, std::size_t count) {
  double chance = 1;
  for (std::size_t i = 0; i < rank; ++i) chance *= (count - i) / (count - i + ratio);
  return chance;
}

bool stands_out(View levelled, std::size_t peak) {
  std::vector<double> around;
  for (std::size_t offset = 2; offset < 2 + kNeighbours; ++offset) {
    if (peak >= offset) around.push_back(levelled[peak - offset]);
    if (peak + offset < levelled.size()) around.push_back(levelled[peak + offset]);
  }
  if (around.empty()) return false;
  std::sort(around.begin(), around.end());
  const std::size_t rank = (3 * around.size() + 3) / 4;
  const double chance = chance_of_ratio(levelled[peak] / around[rank - 1], rank, around.size());
  return chance * levelled.size() < kFalseCycles;
}

// The score, in standard errors, for a log spectrum that flattens as log j grows. Noise and shifts
// both bend it that way.
double flattening(const PooledBand& band, double d) {
  const std::size_t size = band.size();
  const double m = band.ends.back(), centre = dot(band.logs.data(), band.counts.data(), size) / m;
  double second = 0, third = 0, fourth = 0, level = 0, first_moment = 0, second_moment = 0;
  for (std::size_t k = 0; k < size; ++k) {
    const double v = band.logs[k] - centre, share = band.counts[k] / m;
    const double levelled = share * band.means[k] * std::exp(2 * d * v);
    second += share * v * v;
    third += share * v * v * v;
    fourth += share * v * v * v * v;
    level += levelled;
    first_moment += levelled * v;
    second_moment += levelled * v * v;
  }
  const double score = (second_moment - third / second * first_moment) / level - second;
  return score * std::sqrt(m / (fourth - square(second) - square(third) / second));
}

double power_law_deviance(View ordinates) {
  const MemoryBand band(ordinates.size());
  const double d = band.fit(ordinates);
  double level = 0;
  for (std::size_t j = 0; j < band.size(); ++j) {
    level += ordinates[j] * std::exp(2 * d * band.centred_logs()[j]);
  }
  return 2.0 * band.size() * (std::log(level / band.size()) + 1);
}

}  // namespace

std::optional<double> towering_period(const MemoryBand& band, View ordinates, double d,
                                      std::size_t n) {
  const Buffer levelled = band.whitened(ordinates, d);
  // Fewer than three turns cannot be told from a trend.
  const double* first = levelled.data() + (band.frequency(0) < 2 ? 2 : 0);
  const std::size_t peak = std::max_element(first, levelled.data() + band.size()) - levelled.data();
  if (!stands_out(levelled, peak)) return std::nullopt;
  return n / band.frequency(peak);
}

Warning cycle_warning(double period, const std::string& name, const char* consequence) {
  return {WarningKind::assumption,
          text(name, " has a cycle of about ", std::fixed, std::setprecision(period < 100 ? 1 : 0),
               period, " steps within the band, which ", consequence)};
}

std::optional<Warning> contamination_warning(View ordinates, std::size_t n, double d, double error,
                                             const std::string& name) {
  // The score is only a cheap gate. The likelihood ratio decides, one-sided at 0.1%.
  constexpr double kGate = 2, kClear = 9.55;
  constexpr std::size_t kFewest = 16;
  if (ordinates.size() < kFewest) return std::nullopt;
  const PooledBand pooled(ordinates, 4);
  if (!(flattening(pooled, fit_slope(pooled, pooled.means).d) > kGate)) return std::nullopt;

  const RobustFit noise = fit_robust(ordinates, n, {true, false});
  const RobustFit shifts = fit_robust(ordinates, n, {false, true});
  // Noise on a random walk is the spectrum of shifts, which are then the plainer reading.
  const bool is_noise = noise.deviance < shifts.deviance - 1 && noise.shows_memory;
  const RobustFit& better = is_noise ? noise : shifts;
  if (power_law_deviance(ordinates) - better.deviance < kClear) return std::nullopt;
  if (std::abs(better.d - d) < error) return std::nullopt;
  const double shown = std::round(100 * better.d) / 100 + 0.0;
  return Warning{WarningKind::assumption,
                 text("the spectrum of ", name, " flattens too fast for memory alone. ",
                      is_noise ? "Added noise fits it best, and hides memory: noise=True"
                               : "Shifts of level or a trend fit it best, and read as memory: "
                                 "shifts=True",
                      " gives d = ", shown, ". Allow for both noise and shifts if in doubt.")};
}

}  // namespace tsdep::detail
