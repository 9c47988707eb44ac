// Tests of independence between two series. Lag k pairs x[t + k] with y[t], so at a positive lag
// y leads.
#pragma once

#include <array>
#include <optional>
#include <variant>

#include "tsdep/clean.hpp"
#include "tsdep/kernel.hpp"
#include "tsdep/prewhitening.hpp"
#include "tsdep/whittle.hpp"

namespace tsdep {

// How a statistic becomes a p-value. Stored screens hold these codes, so a new one goes last.
enum class Calibration {
  automatic,    // one of the last four that holds, judged on each series alone
  asymptotic,   // the papers' limit laws
  mixture,      // a weighted sum of chi-squares, with finite-sample moments
  shift,        // the rank among all circular shifts of one series; never below 1 / nobs
  studentized,  // given the sizes of the values, for any pattern of variance; single features only
  bartlett,     // given the two periodograms, for series that both keep autocorrelation
};

enum class Direction { both, x_leads, y_leads };  // all lags, those below 0, those above 0

// The density, of standard deviation `scale`, that weights the characteristic function.
enum class Weight { gaussian, laplace };

struct PairOptions {
  Calibration calibration = Calibration::automatic;
  std::string x_name = "x";  // for messages
  std::string y_name = "y";
  // Whether to test the series' shocks, as clean() gives them with these seasons.
  bool clean = false;
  Seasons seasons = {};
  Given given = {};  // they bring the rest of the cleaning with them, and seasons only with `clean`
  bool mask_missing = false;  // NaN keeps its place in time; otherwise it is refused
};

using SpectrumModel = std::variant<Model, KnownSpectrum>;

struct SpectralTestOptions : PairOptions {
  SpectrumModel model = Model(ARFIMA{kAutoOrder});
  std::optional<SpectrumModel> y_model;  // where it differs from x's
  Objective objective = Objective::whittle;
  Kernel kernel = Kernel::bartlett;
  std::optional<double> bandwidth;  // floor(3 n^0.3) unless given
};

struct HongTestOptions : PairOptions {
  Prewhitening prewhiten;
  Kernel kernel = Kernel::bartlett;
  std::optional<double> bandwidth;  // floor(3 n^0.2) unless given
  Direction direction = Direction::both;
};

struct EcfTestOptions : HongTestOptions {
  // For each series, 0 looks at its whole distribution, and m >= 1 at its m-th power alone.
  std::array<int, 2> moments = {0, 0};
  Weight weight = Weight::gaussian;
  double scale = 1;
};

struct HaughTestOptions : PairOptions {
  Prewhitening prewhiten;
  std::optional<int> max_lag;  // floor(3 n^0.2) unless given
  bool modified = true;        // S* rather than S
  Direction direction = Direction::both;
};

struct KochYangTestOptions : PairOptions {
  Prewhitening prewhiten;
  std::optional<int> max_lag;  // floor(3 n^0.2) unless given
  int span = 1;                // each square is of the sum of span + 1 neighbouring correlations
};

using TestOptions = std::variant<SpectralTestOptions, EcfTestOptions, HongTestOptions,
                                 HaughTestOptions, KochYangTestOptions>;

struct TestResult {
  double statistic = 0;  // always the paper's
  double pvalue = 1;
  double logpvalue = 0;  // finite where pvalue underflows
  std::size_t nobs = 0;
  Calibration calibration = Calibration::mixture;  // the one used
  double bandwidth = 0;                            // or max_lag
  Warnings warnings;
  // With the shift, the p-value that a link at the peak lag may have however strong it is: the
  // share of the shifts that give that lag as much weight. The other calibrations have no floor.
  double pvalue_floor = 0;
  std::array<Cleaning, 2> cleaning = {};
};

struct SpectralTestResult : TestResult {
  std::optional<WhittleResult> x_fit;  // empty for a known spectrum
  std::optional<WhittleResult> y_fit;
};

struct LagTestResult : TestResult {
  std::vector<int> lags;
  std::vector<double> contributions;  // of each lag; they add up to the statistic
  int peak_lag = 0;                   // where the contribution is largest
  // The correlation at the peak lag, of the residuals or their powers. Empty where a moment is 0.
  std::optional<double> peak_correlation;
  Filter x_filter;
  Filter y_filter;
  std::array<std::size_t, 2> ranks = {1, 1};  // the number of features of each series
};

// The share of the characteristic-function sum's null mean that each low-rank step may leave out.
inline constexpr double kEcfTolerance = 1e-9;

// Shao's frequency-domain test, which holds under long memory.
SpectralTestResult spectral_test(View x, View y, const SpectralTestOptions& options = {});
// Hong's characteristic-function test C(m, l), which also finds nonlinear dependence.
LagTestResult ecf_test(View x, View y, const EcfTestOptions& options = {});
// Hong's kernel-weighted sum of squared cross-correlations, Q.
LagTestResult hong_test(View x, View y, const HongTestOptions& options = {});
// Haugh's portmanteau statistics, S and S*.
LagTestResult haugh_test(View x, View y, const HaughTestOptions& options = {});
// Koch and Yang's r*, for dependence that is spread over neighbouring lags with one sign.
LagTestResult koch_yang_test(View x, View y, const KochYangTestOptions& options = {});

}  // namespace tsdep
