/// \file
/// Tests of independence between two series of one length. Lag k pairs `x[t + k]` with `y[t]`, so
/// at a positive lag y leads.
#pragma once

#include <array>
#include <optional>
#include <variant>

#include "tsdep/clean.hpp"
#include "tsdep/kernel.hpp"
#include "tsdep/prewhitening.hpp"
#include "tsdep/whittle.hpp"

namespace tsdep {

// Stored screens hold these codes, so a new one goes last.
/// How a statistic becomes a p-value.
enum class Calibration {
  automatic,    ///< One of the last four that holds, judged on each series alone.
  asymptotic,   ///< The papers' limit laws.
  mixture,      ///< A weighted sum of chi-squares, with finite-sample moments.
  shift,        ///< The rank among all circular shifts of one series; never below 1 / nobs.
  studentized,  ///< Given the sizes of the values, for any pattern of variance; no moment of 0.
  bartlett,     ///< Given the two periodograms, for series that both keep autocorrelation.
};

/// The lags that a test sums over.
enum class Direction {
  both,     ///< All of them.
  x_leads,  ///< Those below 0.
  y_leads,  ///< Those above 0.
};

/// The density, of standard deviation `scale`, that weights the characteristic function.
enum class Weight {
  gaussian,  ///< The normal density.
  laplace,   ///< Laplace's, which gives more weight to fine detail and takes longer.
};

/// The options that all five tests have.
struct PairOptions {
  Calibration calibration = Calibration::automatic;  ///< How to find the p-value.
  std::string x_name = "x";                          ///< The name of x, for messages.
  std::string y_name = "y";                          ///< The name of y, for messages.
  bool clean = false;    ///< Whether to test the series' shocks, as tsdep::clean() gives them.
  Seasons seasons = {};  ///< The seasons to take out, with `clean`.
  Given given = {};      ///< Series to allow for. They bring all of the cleaning but the seasons.
  /// Whether NaN keeps its place in time; otherwise it is refused. It needs the calibration
  /// `automatic` or `studentized`.
  bool mask_missing = false;
};

/// A model to fit, or a spectrum that is known up to a constant factor.
using SpectrumModel = std::variant<Model, KnownSpectrum>;

/// The options of spectral_test().
struct SpectralTestOptions : PairOptions {
  SpectrumModel model = Model(ARFIMA{kAutoOrder});  ///< What whitens the series.
  std::optional<SpectrumModel> y_model;             ///< That of y, where it differs.
  Objective objective = Objective::whittle;         ///< What a model's fit minimises.
  Kernel kernel = Kernel::bartlett;                 ///< The window that weights the lags.
  std::optional<double> bandwidth;  ///< Its width in lags; `floor(3 n^0.3)` unless given.
};

/// The options of hong_test().
struct HongTestOptions : PairOptions {
  Prewhitening prewhiten;                 ///< The filter for each series.
  Kernel kernel = Kernel::bartlett;       ///< The window that weights the lags.
  std::optional<double> bandwidth;        ///< Its width in lags; `floor(3 n^0.2)` unless given.
  Direction direction = Direction::both;  ///< The lags to sum over.
};

/// The options of ecf_test().
struct EcfTestOptions : HongTestOptions {
  /// For each series, 0 looks at its whole distribution, and m from 1 to 20 at its m-th power
  /// alone.
  std::array<int, 2> moments = {0, 0};
  Weight weight = Weight::gaussian;  ///< The density that weights the characteristic function.
  double scale = 1;                  ///< Its standard deviation, from 0.001 to 100.
};

/// The options of haugh_test().
struct HaughTestOptions : PairOptions {
  Prewhitening prewhiten;      ///< The filter for each series.
  std::optional<int> max_lag;  ///< The longest lag; `floor(3 n^0.2)` unless given.
  bool modified = true;        ///< Whether to take `S*`, which allows for short overlaps, or `S`.
  Direction direction = Direction::both;  ///< The lags to sum over.
};

/// The options of koch_yang_test().
struct KochYangTestOptions : PairOptions {
  Prewhitening prewhiten;      ///< The filter for each series.
  std::optional<int> max_lag;  ///< The longest lag, up to 1000; `floor(3 n^0.2)` unless given.
  int span = 1;  ///< Each square is of the sum of `span + 1` neighbouring correlations.
};

/// One of the five tests, by its options.
using TestOptions = std::variant<SpectralTestOptions, EcfTestOptions, HongTestOptions,
                                 HaughTestOptions, KochYangTestOptions>;

/// What every test of two series reports.
struct TestResult {
  double statistic = 0;  ///< The paper's, whatever the calibration.
  double pvalue = 1;     ///< Of independence.
  double logpvalue = 0;  ///< Its natural logarithm, which does not underflow.
  std::size_t nobs = 0;  ///< The number of rows that were used.
  Calibration calibration = Calibration::mixture;  ///< The one that was used.
  double bandwidth = 0;  ///< The bandwidth or the longest lag that was used.
  Warnings warnings;     ///< Reasons to treat the result with care.
  /// With the shift, the p-value that a link at the peak lag may have however strong it is: the
  /// share of the shifts that give that lag as much weight. The other calibrations have no floor.
  double pvalue_floor = 0;
  std::array<Cleaning, 2> cleaning = {};  ///< What was taken out of x and of y.
};

/// The result of spectral_test().
struct SpectralTestResult : TestResult {
  std::optional<WhittleResult> x_fit;  ///< The fit to x; empty for a known spectrum.
  std::optional<WhittleResult> y_fit;  ///< The same for y.
};

/// The result of a test on residuals, which also says at which lags the dependence lies.
struct LagTestResult : TestResult {
  std::vector<int> lags;              ///< Those that were tested.
  std::vector<double> contributions;  ///< Of each lag; they add up to the statistic.
  int peak_lag = 0;                   ///< Where the contribution is largest.
  /// The correlation at the peak lag, of the residuals or their powers. Empty where a moment is 0.
  std::optional<double> peak_correlation;
  Filter x_filter;                            ///< What prewhitened x.
  Filter y_filter;                            ///< What prewhitened y.
  std::array<std::size_t, 2> ranks = {1, 1};  ///< The number of features of each series.
};

/// The share of the characteristic-function sum's null mean that each low-rank step may leave out.
inline constexpr double kEcfTolerance = 1e-9;

/// Shao's (2009) frequency-domain test, which holds under long memory.
SpectralTestResult spectral_test(View x, View y, const SpectralTestOptions& options = {});

/// Hong's (2000) characteristic-function test, which also finds nonlinear dependence.
LagTestResult ecf_test(View x, View y, const EcfTestOptions& options = {});

/// Hong's (1996) kernel-weighted sum of squared cross-correlations, Q.
LagTestResult hong_test(View x, View y, const HongTestOptions& options = {});

/// Haugh's (1976) portmanteau test, which weights all lags alike.
LagTestResult haugh_test(View x, View y, const HaughTestOptions& options = {});

/// Koch and Yang's (1986) test, for dependence of one sign that is spread over neighbouring lags.
LagTestResult koch_yang_test(View x, View y, const KochYangTestOptions& options = {});

}  // namespace tsdep
