// Tests of white noise and of goodness of fit, by frequency-domain empirical likelihood.
#pragma once

#include <cstdint>
#include <optional>

#include "tsdep/core.hpp"
#include "tsdep/model.hpp"
#include "tsdep/whittle.hpp"

namespace tsdep::fdel {

inline constexpr std::size_t kMaxDraws = 10'000'000;

// `automatic` simulates until the series is long enough for the limit law. `mixture` is the limit
// when volatility clusters, for the white-noise test and for fits.
enum class Calibration { automatic, asymptotic, simulated, mixture };

struct CalibrationOptions {
  Calibration method = Calibration::automatic;
  // Unless given, 1999; a test then stops early once 100 of them have reached its statistic.
  std::optional<std::size_t> draws = std::nullopt;
  std::uint64_t seed = 0;
};

struct RatioTest {
  double statistic = 0;  // infinite if no weights on the ordinates satisfy the hypothesis
  std::size_t df = 0;
  double pvalue = 1;
  double logpvalue = 0;
  Calibration calibration = Calibration::asymptotic;  // the one used
  std::size_t draws = 0;                              // how many were made
  std::size_t nobs = 0;
  Warnings warnings;
};

struct WhiteNoiseOptions {
  int lags = 10;
  CalibrationOptions calibration = {};
  std::string name = "x";  // of the series, for messages
};

// Tests that the autocorrelations at lags 1..lags are all zero.
RatioTest white_noise_test(View x, const WhiteNoiseOptions& options = {});

struct GoodnessOfFitOptions {
  CalibrationOptions calibration = {};
  std::string name = "x";
};

struct GoodnessOfFit : RatioTest {
  std::optional<WhittleResult> fit;  // of a model; empty for a known spectrum
};

// Tests that x has this very spectrum, scale included, through the mean of periodogram / spectrum.
GoodnessOfFit goodness_of_fit(View x, const KnownSpectrum& spectrum,
                              const GoodnessOfFitOptions& options = {});

// Tests that some member of the model is the spectrum of x.
GoodnessOfFit goodness_of_fit(View x, const Model& model, const GoodnessOfFitOptions& options = {});

}  // namespace tsdep::fdel
