#include "check.hpp"
#include "tsdep/tsdep.hpp"

using namespace tsdep;

namespace {

Matrix common_correlation(std::size_t count, double rho) {
  Matrix matrix(count, count, rho);
  for (std::size_t i = 0; i < count; ++i) matrix(i, i) = 1;
  return matrix;
}

}  // namespace

TEST_CASE("nbls recovers the loading ratio of a simulated factor model") {
  FactorModel model;
  model.beta = -2;
  const simulate::FactorSample sample = simulate::factor_model(100'001, model);
  NblsOptions options;
  options.power = 2;
  const NblsResult fit = nbls(sample.y.values, sample.x.values, options);
  CHECK_NEAR(fit.beta, -2, 0.1);
  CHECK((fit.has_memory_gap && fit.warnings.empty()));
  CHECK_NEAR(fit.path.back(), fit.ols, 1e-10);
  CHECK(fit.residuals.size() == 100'001);
}

TEST_CASE("nbls takes several regressors and checks their lengths") {
  const std::vector<double> a = simulate::stochastic_volatility(200, {}, {1, 1}).values;
  const std::vector<double> b = simulate::stochastic_volatility(200, {}, {1, 2}).values;
  std::vector<double> y(200);
  for (std::size_t t = 0; t < y.size(); ++t) y[t] = 2 * a[t] - b[t];
  const MultipleNblsResult fit = nbls(y, {a, b});
  CHECK_NEAR(fit.theta[0], 2, 1e-12);
  CHECK_NEAR(fit.theta[1], -1, 1e-12);
  CHECK_REFUSES(nbls(y, {a, View(b).slice(0, 100)}), "x[1] has length 100");
}

TEST_CASE("both local whittle forms find the memory of fractional noise") {
  simulate::ArfimaOptions model;
  model.d = 0.3;
  const Matrix x = simulate::arfima(5000, model);
  LocalWhittleOptions options;
  for (const bool exact : {false, true}) {
    options.exact = exact;
    const LocalWhittleResult fit = local_whittle(x.values, options);
    CHECK_NEAR(fit.d, 0.3, 3 * fit.standard_error);
  }
}

TEST_CASE("cross moments take plain callables") {
  const auto exponential = [](double z) { return std::exp(z / 2); };
  for (std::size_t count = 1; count <= 5; ++count) {
    const std::vector<RealFunction> functions(count, exponential);
    const auto result = hermite::cross_moment(functions, common_correlation(count, 0.3));
    CHECK_NEAR(result.value, std::exp(count * (1 + 0.3 * (count - 1)) / 8), 1e-9);
  }
  const auto line = [](double z) { return z; };
  const auto mixed = hermite::cross_moment({line, 2.0, exponential}, common_correlation(3, 0.1));
  CHECK_NEAR(mixed.value, 0.1 * std::exp(0.125), 1e-12);
  CHECK(hermite::rank([](double z) { return std::abs(z); }) == 2);
}

TEST_CASE("the default factor model has the full rate at power two") {
  const cointegration::ErrorMemoryResult result = cointegration::error_memory();
  CHECK((result.power == 2 && result.rate == 0.4));
}
