#include "cointegration/checked_series.hpp"

#include "memory/memory_band.hpp"
#include "numerics/fft.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"
#include "tsdep/nbls.hpp"

namespace tsdep::detail {

void require_power(int power) {
  require(power >= 1 && power <= kMaxPower, "power is ", power, "; give a whole number from 1 to ",
          kMaxPower);
}

std::vector<std::string> regression_names(std::size_t regressors,
                                          const std::vector<std::string>& given) {
  require(regressors >= 1 && regressors <= kMaxRegressors, "x has ", regressors,
          " columns; give from 1 to ", kMaxRegressors, " regressors, with time along the rows");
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

CheckedSeries::CheckedSeries(const std::vector<View>& values, const std::vector<std::string>& names,
                             int power, Warnings& warnings)
    : series(values.size()), spreads(values.size()), buffers(values.size()) {
  const std::size_t n = values[0].size();
  for (std::size_t i = 1; i < values.size(); ++i) {
    require_same_length(values[0], values[i], names[0], names[i]);
  }
  std::vector<Warnings> found(values.size());
  const auto read = [&](std::size_t i) {
    buffers[i] = RealFft(n).buffer();
    const Scaling scaling = standardize(values[i], names[i], buffers[i].data());
    series[i] = ScaledSeries(values[i], scaling);
    spreads[i] = scaling.sd * series[i].unit;
    warn_if_nearly_all_zeros(values[i], names[i], found[i]);
    // Nonstationary series can be cointegrated as they stand, but they are not returns.
    if (power > 1) warn_if_nonstationary(buffers[i].first(n), names[i], found[i]);
  };
  parallel_for(values.size(), read, n > kWorthThreads);
  for (const Warnings& some : found) warnings.insert(warnings.end(), some.begin(), some.end());
}

std::vector<View> CheckedSeries::standardized() const {
  std::vector<View> views;
  views.reserve(buffers.size());
  for (const Buffer& buffer : buffers) views.push_back(buffer.first(series[0].values.size()));
  return views;
}

double CheckedSeries::write_power(std::size_t i, int power, const std::string& name,
                                  double* out) const {
  write_centred_power(series[i], power, out);
  return standardize({out, series[i].values.size()}, powered_name(name, power), out).sd;
}

std::string powered_name(const std::string& name, int power) {
  return power == 1 ? name : text(name, "^", power);
}

}  // namespace tsdep::detail
