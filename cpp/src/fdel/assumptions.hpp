// Checks of the data against the theory behind a result.
#pragma once

#include "fdel/sample.hpp"
#include "spectral/whittle_fit.hpp"

namespace tsdep::fdel::internal {

// The better of the best ARMA(p, 0) and the best ARFIMA(p, d, 0), by BIC.
struct Pilot {
  explicit Pilot(const Sample& sample);

  // The fitted spectrum of the standardised series at the ordinates of a series of length n.
  Vector spectrum(std::size_t n) const;

  WhittleResult fit;
  bool fractional = false;
};

// The limit laws need d < 1/4 + beta / 2, for equations g that vanish at zero as l^beta.
void warn_if_memory_is_too_long(const Sample& sample, const Matrix& g, const std::string& name,
                                Warnings& warnings);

// The variance of sqrt(n) times a sample autocorrelation, over the lags: 1 for independent values.
double variance_inflation(View standardized, std::size_t lags);

// The residuals of an autoregression, and how they depart from Gaussian noise.
struct Innovations {
  explicit Innovations(View x);

  // Whether volatility clusters enough to spoil even the equations with target zero.
  bool inflate_variances() const;

  // `subject` names what assumes Gaussian innovations, and `advice` says what does not.
  void warn_if_not_gaussian(const std::string& name, const std::string& subject,
                            const std::string& advice, Warnings& warnings) const;

  Vector values;  // standardised
  bool clustered = false;
  std::string departure;  // empty if they pass as Gaussian
};

}  // namespace tsdep::fdel::internal
