// The series of a narrow-band regression: checked, raised to the power, and transformed.
#pragma once

#include "cointegration/powered_series.hpp"
#include "tsdep/nbls.hpp"

namespace tsdep::detail {

// In each list, y comes first and its regressors follow. Slopes are between standardised series.
struct NblsData {
  NblsData(View y, const std::vector<View>& x, const NblsOptions& options, Warnings& warnings);

  std::size_t regressors() const { return series.size() - 1; }
  std::string powered_name(std::size_t i) const;

  // These turn a slope on regressor i into one between the scaled powers, and into theta.
  double scaled_ratio(std::size_t i) const { return spreads[0] / spreads[i + 1]; }
  double theta_ratio(std::size_t i) const;

  // The DFT of y less the slopes times its regressors, at j = 1..count.
  std::vector<std::complex<double>> residual_bins(View slopes, std::size_t count) const;

  std::size_t n;
  int power;
  std::vector<std::string> names;
  std::vector<ScaledSeries> series;
  std::vector<double> spreads;  // the standard deviations of the scaled powers
  std::vector<Buffer> dfts;     // of the standardised powers
  Buffer instrument;            // the DFT of the standardised x y, if the method needs it
  std::vector<double> ols_slopes;
  std::vector<double> level_slopes;  // of y on x, for an even power
  std::optional<cointegration::TestResult> test;

 private:
  std::vector<double> slopes(bool powered) const;
};

}  // namespace tsdep::detail
