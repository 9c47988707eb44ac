#include "cointegration/nbls_data.hpp"

#include <cmath>

#include "cointegration/band_regression.hpp"
#include "cointegration/checked_series.hpp"
#include "cointegration/memory_contrast.hpp"
#include "memory/memory_band.hpp"
#include "numerics/fft.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"

namespace tsdep::detail {

NblsData::NblsData(View y, const std::vector<View>& x, const NblsOptions& options,
                   Warnings& warnings)
    : n(y.size()), power(options.power), names(regression_names(x.size(), options.names)) {
  std::vector<View> all{y};
  all.insert(all.end(), x.begin(), x.end());
  CheckedSeries checked(all, names, power, warnings);
  const std::size_t m =
      std::max(power_bandwidth(n, kContrastExponent), fewest_to_contrast(x.size()));
  if (m <= n / 2) test = contrast_memories(checked.standardized(), power > 1, m);
  if (test) warnings.insert(warnings.end(), test->warnings.begin(), test->warnings.end());
  series = checked.series;
  spreads = checked.spreads;
  dfts = std::move(checked.buffers);
  if (power % 2 == 0) level_slopes = slopes(false);
  const auto raise = [&](std::size_t i) {
    spreads[i] = checked.write_power(i, power, names[i], dfts[i].data());
  };
  if (power > 1) parallel_for(series.size(), raise, n > kWorthThreads);
  ols_slopes = slopes(true);

  const RealFft fft(n);
  const bool instrumented = options.method == NblsMethod::instrumented;
  if (instrumented) {
    instrument = fft.buffer();
    write_centred_product(series[1], series[0], instrument.data());
    standardize(instrument.first(n), names[1] + " times " + names[0], instrument.data());
  }
  const auto transform = [&](std::size_t i) {
    fft.forward(i < dfts.size() ? dfts[i] : instrument);
  };
  parallel_for(dfts.size() + (instrumented ? 1 : 0), transform, n > kWorthThreads);
}

std::vector<std::complex<double>> NblsData::residual_bins(View slopes, std::size_t count) const {
  const std::complex<double>* y = dfts[0].complex() + 1;
  std::vector<std::complex<double>> bins(y, y + count);
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    const std::complex<double>* x = dfts[i + 1].complex() + 1;
    for (std::size_t j = 0; j < count; ++j) bins[j] -= slopes[i] * x[j];
  }
  return bins;
}

std::vector<double> NblsData::slopes(bool powered) const {
  std::optional<std::vector<double>> found = ordinary_slopes(dfts, n);
  if (found) return std::move(*found);
  refuse("the columns of x are collinear", powered && power > 1 ? " once raised to the power" : "",
         "; drop one that the others determine");
}

std::string NblsData::powered_name(std::size_t i) const {
  return detail::powered_name(names[i], power);
}

double NblsData::theta_ratio(std::size_t i) const {
  const int exponent = power * (series[0].exponent - series[i + 1].exponent);
  const double ratio = std::ldexp(scaled_ratio(i), exponent);
  require(ratio > 1e-280 && ratio < 1e280, powered_name(0), " and ", powered_name(i + 1),
          " differ so much in size that theta is beyond double precision; rescale one series");
  return ratio;
}

}  // namespace tsdep::detail
