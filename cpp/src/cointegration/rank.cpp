#include <algorithm>
#include <cmath>

#include "cointegration/checked_series.hpp"
#include "cointegration/level_band.hpp"
#include "cointegration/memory_contrast.hpp"
#include "numerics/linear_algebra.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"
#include "tsdep/nbls.hpp"

namespace tsdep::cointegration {
namespace {

using namespace detail;

std::vector<std::string> column_names(std::size_t count, std::vector<std::string> names) {
  require(count >= 2 && count <= kMaxRegressors + 1, "data has ", count,
          " columns; give from 2 to ", kMaxRegressors + 1, " series, with time along the rows");
  require(names.empty() || names.size() == count, "names has ", names.size(),
          " entries; give one for each series");
  while (names.size() < count) names.push_back(text("column ", names.size()));
  return names;
}

bool smaller_in_size(double a, double b) { return std::abs(a) < std::abs(b); }

// From the eigenvectors for the levelled series back to weights on the series, the largest being 1.
Matrix relations(const Eigensystem& system, std::size_t count, const std::vector<LevelBand>& bands,
                 std::size_t m) {
  const std::size_t p = bands.size();
  double memory = 0;
  for (const LevelBand& band : bands) memory += band.memory / p;
  std::vector<double> sizes(p);
  for (std::size_t j = 0; j < m && count > 0; ++j) {
    const double weight = std::pow(j + 1.0, 2 * memory);
    for (std::size_t a = 0; a < p; ++a) sizes[a] += weight * std::norm(bands[a].bins[j]);
  }
  Matrix vectors(count, p);
  for (std::size_t r = 0; r < count; ++r) {
    double* row = vectors.row(r);
    for (std::size_t a = 0; a < p; ++a) row[a] = system.vectors(p - 1 - r, a) / std::sqrt(sizes[a]);
    const double largest = *std::max_element(row, row + p, smaller_in_size);
    for (std::size_t a = 0; a < p; ++a) row[a] /= largest;
  }
  return vectors;
}

// Tests the series that weighs most in the tightest relation against the others.
void confirm(std::vector<View> series, const Eigensystem& system, int power, RankResult& result) {
  const double* tightest = system.vectors.row(series.size() - 1);
  const auto lead =
      std::max_element(tightest, tightest + series.size(), smaller_in_size) - tightest;
  std::swap(series[0], series[lead]);
  const std::size_t m = std::max(power_bandwidth(result.nobs, kContrastExponent),
                                 fewest_to_contrast(series.size() - 1));
  const std::optional<TestResult> found = contrast_memories(series, power > 1, m);
  if (!found) {
    refuse("at the lowest frequencies one of the series is a copy of the others, so the rank says ",
           "nothing about memory; drop a series that the others determine");
  }
  result.warnings.insert(result.warnings.end(), found->warnings.begin(), found->warnings.end());
  result.pvalue = found->pvalue;
  result.logpvalue = found->logpvalue;
  if (result.rank == 0 || result.pvalue <= 0.05) return;
  result.warnings.push_back(
      {WarningKind::assumption,
       "the rank counts tight relations at low frequencies, but the test finds no less memory in "
       "the tightest one. The series may be strongly correlated without being cointegrated."});
}

}  // namespace

RankResult rank(const std::vector<View>& series, const Options& options) {
  require_power(options.power);
  const std::size_t p = series.size();
  const std::vector<std::string> names = column_names(p, options.names);
  require_length(series[0], names[0]);
  RankResult result;
  const std::size_t n = result.nobs = series[0].size();
  const std::size_t m = result.bandwidth =
      checked_bandwidth(options.bandwidth, power_bandwidth(n, 0.65), n, "bandwidth",
                        fewest_to_contrast(p - 1), n / 2);
  const MemoryBand memory_band(std::max(m, power_bandwidth(n, 0.75)));
  result.memory_bandwidth = memory_band.size();

  const CheckedSeries checked(series, names, options.power, result.warnings);
  std::vector<View> powers = checked.standardized();
  std::vector<Buffer> raised(options.power > 1 ? p : 0);
  const auto raise = [&](std::size_t a) {
    raised[a] = Buffer(n);
    checked.write_power(a, options.power, names[a], raised[a].data());
    powers[a] = raised[a];
  };
  parallel_for(raised.size(), raise, n > kWorthThreads);
  const auto bands = level_bands(powers, memory_band);
  if (!bands) {
    refuse("one of the series does not vary at its lowest ", memory_band.size(), " frequencies, ",
           "as a pure cycle or a straight line does not; drop it");
  }
  std::vector<Bins> whitened;
  Matrix correlations(p, p, 1.0);
  for (std::size_t a = 0; a < p; ++a) {
    const LevelBand& band = (*bands)[a];
    require_variation_in_band(band.bins.data(), m, n, powered_name(names[a], options.power));
    result.memory.push_back(band.memory);
    whitened.push_back(levelled(band.bins, band.memory, m));
    for (std::size_t b = 0; b < a; ++b) {
      correlations(a, b) = correlations(b, a) = inner_product(whitened[a], whitened[b]);
    }
  }

  // The criterion m^-0.3 (p - u) less the sum of the p - u largest eigenvalues is least where u
  // counts the eigenvalues under m^-0.3.
  const Eigensystem system = symmetric_eigensystem(correlations);
  result.threshold = std::pow(m, -0.3);
  for (const double value : system.values) {
    result.eigenvalues.push_back(std::max(value, 0.0));
    result.rank += value < result.threshold ? 1 : 0;
  }
  result.vectors = relations(system, result.rank, *bands, m);
  confirm(checked.standardized(), system, options.power, result);
  return result;
}

}  // namespace tsdep::cointegration
