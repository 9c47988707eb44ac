#include "tsdep/local_whittle.hpp"

#include <algorithm>
#include <array>
#include <boost/math/tools/minima.hpp>
#include <cmath>

#include "memory/differenced_band.hpp"
#include "memory/memory_band.hpp"
#include "numerics/fft.hpp"
#include "numerics/parallel.hpp"
#include "numerics/special.hpp"
#include "series/differences.hpp"
#include "spectral/dft.hpp"

namespace tsdep {
namespace {

using namespace detail;

// From here up, neither the plain estimate nor the demeaned exact one has a normal limit.
constexpr double kLastNormalMemory = 0.75;

// log mean I(lambda_j; (1 - B)^d x) - 2d mean(log lambda_j), up to a constant.
class ExactObjective {
 public:
  ExactObjective(View x, std::size_t m)
      : mean_log_frequency_(std::log(fourier_frequency(1, x.size())) + log_gamma(m + 1.0) / m) {
    const auto prepare = [&](std::size_t i) {
      const int whole = kFirstWhole + static_cast<int>(i);
      Buffer series = Buffer::copy_of(x);
      difference_in_place(series.data(), series.size(), whole);
      bands_[i] = DifferencedBand(series, m);
    };
    parallel_for(bands_.size(), prepare, x.size() > 5000);
  }

  double operator()(double d) const {
    const int whole = std::min<int>(std::lround(d), kLastWhole);
    return std::log(bands_[whole - kFirstWhole].mean_power(d - whole)) -
           2 * d * mean_log_frequency_;
  }

 private:
  // Whole differences come first, and leave a fraction of at most 1/2.
  static constexpr int kFirstWhole = -1;
  static constexpr int kLastWhole = 2;
  std::array<DifferencedBand, kLastWhole - kFirstWhole + 1> bands_;
  double mean_log_frequency_;
};

// The objective can have several minima, so every dip of a scan is polished.
double fit_exact(View x, std::size_t m) {
  constexpr std::size_t kSteps = 28;
  const ExactObjective objective(x, m);
  const auto point = [](std::size_t i) {
    return kLeastMemory + (kMostMemory - kLeastMemory) * i / kSteps;
  };
  std::array<double, kSteps + 1> values{};
  parallel_for(values.size(), [&](std::size_t i) { values[i] = objective(point(i)); }, m > 200);
  std::pair best(point(0), values[0]);
  for (std::size_t i = 0; i <= kSteps; ++i) {
    const std::size_t left = i == 0 ? 0 : i - 1, right = std::min(i + 1, kSteps);
    if (values[i] > values[left] || values[i] > values[right]) continue;
    const auto dip =
        boost::math::tools::brent_find_minima(std::cref(objective), point(left), point(right), 26);
    if (values[i] < best.second) best = {point(i), values[i]};
    if (dip.second < best.second) best = dip;
  }
  return best.first;
}

double exact_estimate(View x, std::size_t m, const std::string& name) {
  Buffer series(x.size());
  standardize(x, name, series.data());
  require_variation_in_band(RealFft(x.size()).transform(series).complex() + 1, m, x.size(), name);
  const double demeaned = fit_exact(series, m);
  if (demeaned < kLastNormalMemory) return demeaned;
  // The sample mean of so persistent a series is far from its starting level, and would pull the
  // estimate towards 1. The first value is the better guess at that level (Shimotsu, 2010).
  const double start = series[0];
  for (std::size_t t = 0; t < series.size(); ++t) series[t] -= start;
  return fit_exact(series, m);
}

double plain_estimate(View x, const MemoryBand& band, const std::string& name) {
  const StandardizedDft dft = standardized_dft(x, name, nullptr);
  require_variation_in_band(dft.bins.complex() + 1, band.size(), x.size(), name);
  return band.fit(dft.bins.complex() + 1);
}

void warn_about_range(LocalWhittleResult& result, const LocalWhittleOptions& options) {
  const std::string& name = options.name;
  if (result.at_bound) result.warnings.push_back(bound_warning(result.d, name));
  if (!options.exact && result.d >= kLastNormalMemory) {
    result.warnings.push_back(
        {WarningKind::nonstationarity,
         name + " looks nonstationary, and the plain estimate of d is unreliable above 0.75. Use "
                "the exact form, or difference the series (for prices, take log returns)."});
  }
  if (result.d + 2 * result.standard_error < -0.5) {
    result.warnings.push_back(
        {WarningKind::assumption,
         name + " looks overdifferenced, and the estimate of d is unreliable below -0.5. Estimate "
                "d from its cumulative sums, and subtract 1."});
  }
}

}  // namespace

LocalWhittleResult local_whittle(View x, const LocalWhittleOptions& options) {
  require_length(x, options.name);
  const MemoryBand band(x.size(), options.bandwidth, "bandwidth");
  LocalWhittleResult result;
  result.d = options.exact ? exact_estimate(x, band.size(), options.name)
                           : plain_estimate(x, band, options.name);
  result.standard_error = band.standard_error();
  result.asymptotic_standard_error = 0.5 / std::sqrt(band.size());
  result.bandwidth = band.size();
  result.at_bound = is_at_bound(result.d);
  result.nobs = x.size();
  warn_if_nearly_all_zeros(x, options.name, result.warnings);
  warn_about_range(result, options);
  return result;
}

}  // namespace tsdep
