#include "tsdep/fdel.hpp"

#include "check.hpp"
#include "tsdep/simulate.hpp"

using namespace tsdep;

namespace {

std::vector<double> autoregression() { return simulate::arfima(400, {0, {0.5}, {}}).values; }

Matrix first_two_lags(View theta, View frequencies) {
  Matrix g(frequencies.size(), 2);
  for (std::size_t j = 0; j < g.rows; ++j) {
    g(j, 0) = std::cos(frequencies[j]) - theta[0];
    g(j, 1) = std::cos(2 * frequencies[j]) - theta[0] * theta[0];
  }
  return g;
}

}  // namespace

TEST_CASE("empirical likelihood of two points has its closed form") {
  Matrix z(2, 1);
  z.values = {-1, 3};
  const fdel::EmpiricalLikelihood result = fdel::empirical_likelihood(z);
  CHECK_NEAR(result.weights[0], 0.75, 1e-10);
  CHECK_NEAR(result.log_ratio, std::log(0.75), 1e-12);
  z.values = {1, 3};
  CHECK(!fdel::empirical_likelihood(z).inside_hull);
}

TEST_CASE("an interval ends where the ratio is critical") {
  const std::vector<double> x = autoregression();
  const fdel::Equations scores = fdel::whittle_score(ARMA{1});
  const fdel::ProfileInterval interval = fdel::fit(x, scores).conf_int(0.95, fdel::kChiSquare)[0];
  for (const double end : {interval.lower, interval.upper}) {
    CHECK_NEAR(fdel::log_ratio(x, scores, std::vector{end}), 3.841459, 1e-5);
  }
}

TEST_CASE("overidentified equations test the same as the matching constraint") {
  const std::vector<double> x = autoregression();
  const auto own = fdel::fit(x, {first_two_lags, {0.0}}).overidentification();
  const fdel::Fit pair = fdel::fit(x, fdel::autocorrelation({1, 2}));
  const fdel::ParameterTest constrained =
      pair.test_constraint([](View rho) { return std::vector{rho[1] - rho[0] * rho[0]}; });
  CHECK((own && own->df == 1));
  CHECK_NEAR(own->statistic, constrained.statistic, 1e-7);
  const fdel::Region region = pair.region(0, 1, 0.95, 72, fdel::kChiSquare);
  CHECK_NEAR(pair.test(View(region.boundary.row(5), 2), fdel::kChiSquare).pvalue, 0.05, 1e-6);
}

TEST_CASE("an exception in the users equations reaches the caller") {
  struct Mine {};
  bool caught = false;
  try {
    fdel::fit(autoregression(), {[](View, View) -> Matrix { throw Mine(); }, {0.0}});
  } catch (const Mine&) {
    caught = true;
  }
  CHECK(caught);
}

TEST_CASE("the spectrum tests tell an autoregression from white noise") {
  const std::vector<double> x = autoregression();
  const auto flat = [](View at) { return std::vector<double>(at.size(), 0.05); };
  CHECK(fdel::white_noise_test(x).pvalue < 0.001);
  CHECK(fdel::goodness_of_fit(x, flat).pvalue < 0.001);
  CHECK(fdel::goodness_of_fit(x, ARMA{1}).pvalue > 0.001);
  CHECK_REFUSES(fdel::white_noise_test(x, {400}), "lags is 400");
}
