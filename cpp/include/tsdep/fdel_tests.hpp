/// \file
/// Tests of white noise and of goodness of fit, by frequency-domain empirical likelihood.
#pragma once

#include <cstdint>
#include <optional>

#include "tsdep/core.hpp"
#include "tsdep/model.hpp"
#include "tsdep/whittle.hpp"

namespace tsdep::fdel {

/// The most series that one simulation draws.
inline constexpr std::size_t kMaxDraws = 10'000'000;

/// How a ratio becomes a p-value or a critical value.
enum class Calibration {
  automatic,   ///< Simulates until the series is long enough for the limit law.
  asymptotic,  ///< The chi-square limit.
  simulated,   ///< The ratio's law on series that are drawn under the null.
  mixture,     ///< The limit when volatility clusters; for the white-noise test and for fits.
};

/// A calibration, and how to simulate it.
struct CalibrationOptions {
  Calibration method = Calibration::automatic;  ///< Which one.
  /// The number of series to simulate. Unless it is given, a test draws 1999, and stops early once
  /// 100 of them have reached its statistic.
  std::optional<std::size_t> draws = std::nullopt;
  std::uint64_t seed = 0;  ///< The same seed gives the same draws.
};

/// What every empirical likelihood test reports.
struct RatioTest {
  double statistic = 0;  ///< Infinite if no weights on the ordinates satisfy the hypothesis.
  std::size_t df = 0;    ///< The degrees of freedom of its chi-square limit.
  double pvalue = 1;     ///< If simulated, never under `1 / (draws + 1)`.
  double logpvalue = 0;  ///< Its natural logarithm, which does not underflow.
  Calibration calibration = Calibration::asymptotic;  ///< The one that was used.
  std::size_t draws = 0;                              ///< The number of series that were simulated.
  std::size_t nobs = 0;                               ///< The number of rows that were used.
  Warnings warnings;                                  ///< Reasons to treat the result with care.
};

/// The options of white_noise_test().
struct WhiteNoiseOptions {
  int lags = 10;                        ///< The longest lag.
  CalibrationOptions calibration = {};  ///< A simulation gives the centred values random signs.
  std::string name = "x";               ///< The name of the series, for messages.
};

/// Tests that the autocorrelations at the lags from 1 to `lags` are all zero.
RatioTest white_noise_test(View x, const WhiteNoiseOptions& options = {});

/// The options of goodness_of_fit().
struct GoodnessOfFitOptions {
  CalibrationOptions calibration = {};  ///< Any but `mixture`.
  std::string name = "x";               ///< The name of the series, for messages.
};

/// The result of goodness_of_fit().
struct GoodnessOfFit : RatioTest {
  std::optional<WhittleResult> fit;  ///< That of a model; empty for a known spectrum.
};

/// Tests that x has this very spectrum, scale included, through the mean of periodogram / spectrum.
/// It assumes Gaussian data.
GoodnessOfFit goodness_of_fit(View x, const KnownSpectrum& spectrum,
                              const GoodnessOfFitOptions& options = {});

/// Tests that some member of the model is the spectrum of x.
GoodnessOfFit goodness_of_fit(View x, const Model& model, const GoodnessOfFitOptions& options = {});

}  // namespace tsdep::fdel
