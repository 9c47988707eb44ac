// The simple and the composite tests of a spectrum.
#include <algorithm>

#include "fdel/assumptions.hpp"
#include "fdel/calibration.hpp"
#include "fdel/search.hpp"

namespace tsdep::fdel {

using namespace internal;

namespace {

// Squared ordinates have heavy tails, which make the composite test's limit the slowest.
constexpr std::size_t kLongSeriesForModel = 20'000;
// Without Gaussian innovations the limits fail, so the tests simulate while that takes seconds.
constexpr std::size_t kLongNonGaussianSeries = 100'000;

// G = 1 / f, so z = I / f - 1.
double simple_statistic(const Sample& sample, View spectrum, double precision) {
  const double sd = sample.dft.scaling.sd;
  Matrix z(1, spectrum.size());
  for (std::size_t j = 0; j < z.cols; ++j) {
    z(0, j) = std::min(sample.periodogram[j] * sd / spectrum[j] * sd, 1e300) - 1;
  }
  return 2 * solve_dual(z, precision).value;
}

// The scale is free, so the series is taken as standardised.
Minimum composite_statistic(Sample sample, const System& scores, double precision) {
  sample.dft.scaling = {};
  Moments moments(scores, sample, Form::squared, precision);
  return minimize_ratio(moments, scores.box, scores.start(sample).theta);
}

Calibration choose(const CalibrationOptions& options, std::size_t n, const Innovations& innovations,
                   std::size_t long_if_gaussian) {
  return choose_calibration(
      options, n >= (innovations.departure.empty() ? long_if_gaussian : kLongNonGaussianSeries));
}

GoodnessOfFit begin_test(std::size_t n) {
  GoodnessOfFit test;
  test.df = 1;
  test.nobs = n;
  return test;
}

}  // namespace

GoodnessOfFit goodness_of_fit(View x, const KnownSpectrum& spectrum,
                              const GoodnessOfFitOptions& options) {
  const std::size_t n = x.size();
  GoodnessOfFit test = begin_test(n);
  const Sample sample = read_sample(x, options.name, &test.warnings);
  const Vector expected = evaluate_known_spectrum(spectrum, ordinate_frequencies(n));
  test.statistic = simple_statistic(sample, expected, kFullPrecision);
  const Innovations innovations(x);
  innovations.warn_if_not_gaussian(options.name, "the test of a known spectrum",
                                   "Test a model instead, whose scale is free.", test.warnings);
  test.calibration = choose(options.calibration, n, innovations, kLongSeries);
  calibrate(test, options.calibration, [&] {
    const Vector fine = ordinate_frequencies(SpectrumSampler::period_for(n));
    SpectrumSampler sampler(n, evaluate_known_spectrum(spectrum, fine));
    // Short runs let the variance of a draw vary, which is what this statistic measures.
    const auto run = static_cast<std::size_t>(innovations.clustered ? 2 * std::sqrt(n) : 1);
    if (!innovations.departure.empty()) sampler.resample(innovations.values, run);
    return NullLaw{[&, sampler](Random& random) {
      return simple_statistic(sampler.draw(random), expected, kDrawPrecision);
    }};
  });
  return test;
}

GoodnessOfFit goodness_of_fit(View x, const Model& model, const GoodnessOfFitOptions& options) {
  const std::size_t n = x.size();
  GoodnessOfFit test = begin_test(n);
  Sample sample = read_sample(x, options.name, &test.warnings);
  const FittedShape shape =
      fit_shape(sample.dft, model, Objective::whittle, options.name, test.warnings);
  test.fit = summarize_fit(sample.dft, shape, Objective::whittle, options.name, test.warnings);
  require_room(shape.theta.size() + 2, n);
  const Innovations innovations(x);
  test.calibration = choose(options.calibration, n, innovations, kLongSeriesForModel);
  innovations.warn_if_not_gaussian(options.name, "the chi-square limit",
                                   test.calibration == Calibration::simulated
                                       ? "The simulated p-value given here allows for that."
                                       : "Use calibration='simulated', which allows for that.",
                                   test.warnings);

  const std::shared_ptr<const System> scores = free_scores(shape.model, n);
  const Minimum best = composite_statistic(std::move(sample), *scores, kFullPrecision);
  require(!std::isnan(best.value), "the model's scores are not finite at its fit to ", options.name,
          "; mend its density, or narrow its bounds");
  test.statistic = best.value;
  if (!best.converged && std::isfinite(best.value)) {
    test.warnings.push_back({WarningKind::convergence,
                             "the search for the model's best member did not converge, so the "
                             "statistic may be too large. Try a simpler model."});
  }
  calibrate(test, options.calibration, [&] {
    Vector params = shape.theta;
    params.push_back(1);
    const Vector fine = ordinate_frequencies(SpectrumSampler::period_for(n));
    SpectrumSampler sampler(n, model_spectrum(shape.model, params, fine));
    // One run keeps each outlier in a draw just once, as in the data.
    if (!innovations.departure.empty()) sampler.resample(innovations.values, n);
    const auto draw = [&, sampler](Random& random) {
      return composite_statistic(sampler.draw(random), *scores, kDrawPrecision).value;
    };
    return NullLaw{draw, scores->calls_user_code};
  });
  return test;
}

}  // namespace tsdep::fdel
