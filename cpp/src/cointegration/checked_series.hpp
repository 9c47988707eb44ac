// The checks that every method of cointegration makes of its series.
#pragma once

#include "cointegration/powered_series.hpp"

namespace tsdep::detail {

inline constexpr std::size_t kWorthThreads = 20000;

void require_power(int power);

// The given names, checked, or else "y" and "x", or "y", "x[0]", "x[1]", ...
std::vector<std::string> regression_names(std::size_t regressors,
                                          const std::vector<std::string>& given);

struct CheckedSeries {
  CheckedSeries(const std::vector<View>& values, const std::vector<std::string>& names, int power,
                Warnings& warnings);

  std::vector<View> standardized() const;
  // Writes the standardised power of series i, and returns the deviation of its scaled power.
  double write_power(std::size_t i, int power, const std::string& name, double* out) const;

  std::vector<ScaledSeries> series;
  std::vector<double> spreads;  // the standard deviations of the scaled series
  std::vector<Buffer> buffers;  // standardised, with room for a transform
};

std::string powered_name(const std::string& name, int power);

}  // namespace tsdep::detail
