#include "memory/bootstrap_bandwidth.hpp"

#include <algorithm>
#include <cmath>

#include "memory/pooled_band.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kFineness = 12;
constexpr std::size_t kNeighbours = 2;  // pools on each side
constexpr std::size_t kFewest = 6;

// The moments of a redrawn, levelled ordinate in each of the first pools.
struct Redrawn {
  Redrawn(const PooledBand& band, std::size_t size, double d) : means(size), variances(size) {
    std::vector<double> levels(size);
    for (std::size_t k = 0; k < size; ++k) levels[k] = std::exp(2 * d * band.logs[k]);
    for (std::size_t k = 0; k < size; ++k) {
      double count = 0, first = 0, second = 0;
      const std::size_t reach = std::min(kNeighbours, size - 1 - k);
      for (std::size_t i = k - std::min(k, kNeighbours); i <= k + reach; ++i) {
        count += band.counts[i];
        first += band.counts[i] * levels[i] * band.means[i];
        second += band.counts[i] * square(levels[i]) * band.squares[i];
      }
      means[k] = first / count;
      // Of exponentials, the squared mean of so few overstates the true one by 1 / count.
      variances[k] = (second / count - square(means[k])) * (count + 1) / (count - 1);
    }
  }

  std::vector<double> means, variances;
};

double squared_error(const PooledBand& band, const Redrawn& redrawn, std::size_t size) {
  const SlopeFit bias = fit_slope(band, View(redrawn.means).slice(0, size));
  double dispersion = 0;
  for (std::size_t k = 0; k < size; ++k) {
    if (redrawn.means[k] > 0) {
      dispersion += band.counts[k] * redrawn.variances[k] / square(redrawn.means[k]);
    }
  }
  return square(bias.d) + square(bias.standard_error) * dispersion / band.ends[size - 1];
}

}  // namespace

ChosenBandwidth bootstrap_bandwidth(View ordinates) {
  const PooledBand band(ordinates, kFineness);
  const auto pools_up_to = [&](double m) -> std::size_t {
    const std::size_t least = std::max(kFewest, static_cast<std::size_t>(m));
    return std::lower_bound(band.ends.begin(), band.ends.end() - 1, least) - band.ends.begin() + 1;
  };
  std::vector<bool> tried(band.size() + 1);
  std::size_t size = pools_up_to(std::sqrt(2.0 * ordinates.size()));
  SlopeFit pilot;
  while (!tried[size]) {
    tried[size] = true;
    const double m = band.ends[size - 1];
    const std::size_t widest = pools_up_to(2 * m);
    pilot = fit_slope(band, View(band.means).slice(0, widest), true);
    const Redrawn redrawn(band, widest, pilot.d);
    double least = HUGE_VAL;
    for (std::size_t candidate = pools_up_to(m / 4); candidate <= widest; ++candidate) {
      const double error = squared_error(band, redrawn, candidate);
      if (error >= least) continue;
      least = error;
      size = candidate;
    }
  }
  return {band.ends[size - 1], pilot.standard_error};
}

}  // namespace tsdep::detail
