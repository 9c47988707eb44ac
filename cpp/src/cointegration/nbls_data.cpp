#include "cointegration/nbls_data.hpp"

#include <cmath>

#include "cointegration/band_regression.hpp"
#include "memory/memory_band.hpp"
#include "numerics/fft.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kWorthThreads = 20000;

std::vector<std::string> names_for(std::size_t regressors, const std::vector<std::string>& given) {
  if (!given.empty()) {
    require(given.size() == regressors + 1, "names has ", given.size(),
            " entries; give one for y and one for each regressor");
    return given;
  }
  std::vector<std::string> names{"y"};
  for (std::size_t i = 0; i < regressors; ++i) {
    names.push_back(regressors == 1 ? "x" : text("x[", i, "]"));
  }
  return names;
}

}  // namespace

NblsData::NblsData(View y, const std::vector<View>& x, const NblsOptions& options,
                   Warnings& warnings)
    : n(y.size()),
      power(options.power),
      names(names_for(x.size(), options.names)),
      series(names.size()),
      spreads(names.size()),
      dfts(names.size()) {
  for (std::size_t i = 0; i < series.size(); ++i) {
    series[i].values = i == 0 ? y : x[i - 1];
    require_same_length(y, series[i].values, names[0], names[i]);
  }
  read_levels(warnings);
  if (power % 2 == 0) level_slopes = slopes(false);
  const auto raise = [&](std::size_t i) {
    write_centred_power(series[i], power, dfts[i].data());
    spreads[i] = standardize(dfts[i].first(n), powered_name(i), dfts[i].data()).sd;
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

void NblsData::read_levels(Warnings& warnings) {
  std::vector<Warnings> found(series.size());
  const auto read = [&](std::size_t i) {
    dfts[i] = RealFft(n).buffer();
    const Scaling scaling = standardize(series[i].values, names[i], dfts[i].data());
    series[i] = ScaledSeries(series[i].values, scaling);
    spreads[i] = scaling.sd * series[i].unit;
    warn_if_nearly_all_zeros(series[i].values, names[i], found[i]);
    // In levels the estimate is also consistent for nonstationary series, if they cointegrate.
    if (power > 1) warn_if_nonstationary(dfts[i].first(n), names[i], found[i]);
  };
  parallel_for(series.size(), read, n > kWorthThreads);
  for (const Warnings& some : found) warnings.insert(warnings.end(), some.begin(), some.end());
}

std::vector<double> NblsData::slopes(bool powered) const {
  std::optional<std::vector<double>> found = ordinary_slopes(dfts, n);
  if (found) return std::move(*found);
  refuse("the columns of x are collinear", powered && power > 1 ? " once raised to the power" : "",
         "; drop one that the others determine");
}

std::string NblsData::powered_name(std::size_t i) const {
  return power == 1 ? names[i] : text(names[i], "^", power);
}

double NblsData::theta_ratio(std::size_t i) const {
  const int exponent = power * (series[0].exponent - series[i + 1].exponent);
  const double ratio = std::ldexp(scaled_ratio(i), exponent);
  require(ratio > 1e-280 && ratio < 1e280, powered_name(0), " and ", powered_name(i + 1),
          " differ so much in size that theta is beyond double precision; rescale one series");
  return ratio;
}

}  // namespace tsdep::detail
