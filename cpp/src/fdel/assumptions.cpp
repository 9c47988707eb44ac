#include "fdel/assumptions.hpp"

#include <algorithm>
#include <iomanip>

#include "numerics/vector_math.hpp"
#include "series/prewhiten.hpp"

namespace tsdep::fdel::internal {
namespace {

constexpr std::size_t kVolatilityLags = 10;

WhittleResult standardized_fit(const Sample& sample, const Model& model) {
  Warnings unused;
  const FittedShape shape = fit_shape(sample.dft, model, Objective::whittle, "x", unused);
  WhittleResult fit = summarize_fit(sample.dft, shape, Objective::whittle, "x", {});
  WhittleObjective objective(*shape.data, *shape.family, Objective::whittle);
  fit.params.back() = 2 * kPi * objective.evaluate(shape.theta, false).mean_ratio;
  return fit;
}

// Empty if an autoregression predicts the series perfectly.
Vector residuals(View x) {
  try {
    Warnings unused;
    const Residuals fitted = prewhiten(x, {}, 0, "x", unused);
    return {fitted.values.data(), fitted.values.data() + x.size()};
  } catch (const InputError&) {
    return {};
  }
}

// Empty unless the shape is both significantly and sizeably unlike the Gaussian's.
std::string describe_shape(const Vector& innovations) {
  // Jarque and Bera's statistic passes this in about 1 Gaussian sample in 200 of length 100.
  constexpr double kSignificant = 16;
  const double n = innovations.size();
  double skewness = 0, kurtosis = 0;
  for (const double e : innovations) {
    skewness += e * e * e;
    kurtosis += e * e * e * e;
  }
  skewness /= n;
  kurtosis = kurtosis / n - 3;
  const double statistic = n * (skewness * skewness / 6 + kurtosis * kurtosis / 24);
  if (statistic > kSignificant && (std::abs(kurtosis) > 0.25 || std::abs(skewness) > 0.5)) {
    return text(std::setprecision(2), std::fixed, "have skewness ", skewness,
                " and excess kurtosis ", kurtosis);
  }
  return "";
}

// Whether the squares of a centred series are clearly correlated over these first lags.
bool volatility_clusters(View centred, std::size_t lags) {
  const std::size_t n = centred.size();
  const double variance = dot(centred.data(), centred.data(), n) / n;
  Vector squares(n);
  for (std::size_t t = 0; t < n; ++t) squares[t] = centred[t] * centred[t] - variance;
  double total = 0;
  for (std::size_t k = 1; k <= lags; ++k) total += dot(squares.data(), &squares[k], n - k);
  const double correlations = total / dot(squares.data(), squares.data(), n);
  return correlations > std::max(0.05, 3.3 * std::sqrt(static_cast<double>(lags) / n));
}

}  // namespace

Pilot::Pilot(const Sample& sample) : fit(standardized_fit(sample, ARMA{kAutoOrder})) {
  WhittleResult with_memory = standardized_fit(sample, ARFIMA{kAutoOrder});
  fractional = with_memory.bic < fit.bic;
  if (fractional) fit = std::move(with_memory);
}

Vector Pilot::spectrum(std::size_t n) const { return fit.spectrum(ordinate_frequencies(n)); }

void warn_if_memory_is_too_long(const Sample& sample, const Matrix& g, const std::string& name,
                                Warnings& warnings) {
  double beta = 1;
  for (std::size_t a = 0; a < g.rows; ++a) {
    if (g(a, 0) != 0) beta = std::min(beta, std::log2(std::abs(g(a, 1) / g(a, 0))));
  }
  const double limit = 0.25 + std::max(beta, 0.0) / 2;
  if (limit >= 0.5) return;
  const Pilot pilot(sample);
  if (!pilot.fractional || pilot.fit.params[0] - pilot.fit.standard_errors[0] < limit) return;
  warnings.push_back(
      {WarningKind::assumption,
       text(name, " has long memory (d is about ", std::setprecision(2), pilot.fit.params[0],
            "), but these equations need d below ", limit == 0.25 || beta < 0.05 ? 0.25 : limit,
            ", so their intervals and p-values do not hold. Use whittle_score with an ARFIMA ",
            "model, or difference the series fractionally.")});
}

double variance_inflation(View standardized, std::size_t lags) {
  const std::size_t n = standardized.size();
  Vector squares(n);
  for (std::size_t t = 0; t < n; ++t) squares[t] = standardized[t] * standardized[t];
  double total = 0;
  for (std::size_t k = 1; k <= lags; ++k) total += dot(squares.data(), &squares[k], n - k);
  return total / (lags * n);
}

Innovations::Innovations(View x) : values(residuals(x)) {
  if (values.empty()) {
    departure = "vanish, as those of a trend or a pure cycle do";
    return;
  }
  clustered = volatility_clusters(values, std::min(kVolatilityLags, values.size() / 4));
  departure = clustered ? "show clustered volatility" : describe_shape(values);
}

bool Innovations::inflate_variances() const {
  constexpr double kHarmful = 1.15;  // at which a 5% test rejects 6.8%
  return clustered &&
         variance_inflation(values, std::min(kVolatilityLags, values.size() / 4)) > kHarmful;
}

void Innovations::warn_if_not_gaussian(const std::string& name, const std::string& subject,
                                       const std::string& advice, Warnings& warnings) const {
  if (departure.empty()) return;
  warnings.push_back({WarningKind::assumption, text("the innovations of ", name, " ", departure,
                                                    ", but ", subject, " assumes Gaussian ones, ",
                                                    "so its p-values may be too small. ", advice)});
}

}  // namespace tsdep::fdel::internal
