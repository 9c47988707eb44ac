#include "check.hpp"
#include "tsdep/tsdep.hpp"

using namespace tsdep;

TEST_CASE("whittle recovers the order and parameters of a simulated series") {
  const Matrix x = simulate::arfima(40000, {0.3, {0.5, -0.3}, {}, 1, 1});
  const WhittleResult fit = whittle(x.values);
  CHECK((std::get<ARFIMA>(fit.model).p == 2 && fit.converged && fit.warnings.empty()));
  CHECK_NEAR(fit.param("d"), 0.3, 4 * fit.standard_errors[0]);
  CHECK_NEAR(fit.param("ar2"), -0.3, 4 * fit.standard_errors[2]);
  CHECK_REFUSES(fit.param("hurst"), "no parameter named hurst");
}

TEST_CASE("a custom density gives the estimate of the model that it copies") {
  const Matrix x = simulate::arfima(501, {0, {}, {0.4}, 1, 2});
  const auto density = [](View theta, View frequencies) {
    std::vector<double> k;
    for (const double f : frequencies) k.push_back(1 + theta[0] * (theta[0] + 2 * std::cos(f)));
    return k;
  };
  for (const Objective objective : {Objective::whittle, Objective::kolmogorov}) {
    const WhittleResult custom =
        whittle(x.values, {CustomModel{density, {0}, {-0.9}, {0.9}}, objective});
    CHECK_NEAR(custom.params[0], whittle(x.values, {ARMA{0, 1}, objective}).params[0], 1e-7);
  }
}

TEST_CASE("fractional gaussian noise has its hurst exponent") {
  const WhittleResult fit = whittle(simulate::fgn(5000, {0.8, 1, 3}).values, {FGN()});
  CHECK_NEAR(fit.param("hurst"), 0.8, 4 * fit.standard_errors[0]);
}

TEST_CASE("a fractional sum undoes a fractional difference") {
  const std::vector<double> x = simulate::arfima(301).values;
  const std::vector<double> back = fractional_difference(fractional_difference(x, 1.3), -1.3);
  for (std::size_t t = 0; t < x.size(); ++t) CHECK_NEAR(back[t], x[t], 1e-10);
}

TEST_CASE("a series is fully coherent with itself") {
  const std::vector<double> x = simulate::arfima(99).values;
  for (const double coherence : smoothed_spectrum(x, x).coherence) CHECK_NEAR(coherence, 1, 1e-12);
  CHECK_NEAR(periodogram(x, x).values[7].real(), periodogram(x).values[7], 1e-12);
}

TEST_CASE("bad series are refused by name") {
  std::vector<double> x(50, 2.5);
  CHECK_REFUSES(whittle(x), "x is constant");
  x[3] = NAN;
  CHECK_REFUSES(whittle(x), "position 3");
  CHECK_REFUSES(whittle(View()), "too short");
}
