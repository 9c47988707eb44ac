#include <thread>

#include "check.hpp"
#include "numerics/block_correlator.hpp"
#include "numerics/chi_square_mixture.hpp"
#include "screen/method.hpp"
#include "tsdep/tsdep.hpp"

using namespace tsdep;
using namespace tsdep::detail;

namespace {

std::vector<double> noise(std::size_t n, std::uint64_t seed) {
  return simulate::arfima(n, {0.1, {0.3}, {}, 1, seed}).values;
}

std::vector<double> cubes(std::vector<double> x) {
  for (double& value : x) value *= value * value;
  return x;
}

double direct_product(View x, View y, std::ptrdiff_t lag, Ends ends) {
  const auto n = static_cast<std::ptrdiff_t>(x.size());
  double total = 0;
  for (std::ptrdiff_t t = 0; t < n; ++t) {
    if (ends == Ends::circular || (t + lag >= 0 && t + lag < n))
      total += x[(t + lag + n) % n] * y[t];
  }
  return total;
}

}  // namespace

TEST_CASE("every route to the cross products equals the direct sum") {
  for (const std::size_t n : {17, 250, 2503}) {
    const std::vector<double> x = noise(n, 1), y = noise(n, 2);
    for (const std::size_t max_lag : {std::size_t{0}, std::size_t{7}, n / 7, n - 1}) {
      for (const Ends ends : {Ends::zero, Ends::circular}) {
        const std::vector<double> products = cross_products(x, y, max_lag, ends);
        for (std::size_t k = 0; k <= 2 * max_lag; k += 1 + max_lag / 8) {
          CHECK_NEAR(products[k], direct_product(x, y, k - max_lag, ends), 1e-10);
        }
      }
    }
  }
}

TEST_CASE("block transforms give every pair of channels at every reach") {
  const std::size_t n = 1100;
  constexpr std::size_t kTile = BlockCorrelator::kTile, kGroup = BlockCorrelator::kGroup;
  const Matrix series = simulate::arfima(n, {0, {}, {}, 2 * kPanel, 3});
  const auto source = [&](std::size_t row) {
    return [&series, row](std::size_t first, std::size_t count, double* out, std::size_t) {
      for (std::size_t k = 0; k < kPanel * count; ++k) {
        out[k / kPanel * BlockCorrelator::kTimeStride + k % kPanel] =
            series(row + k % kPanel, first + k / kPanel);
      }
    };
  };
  for (const std::size_t max_lag : {0, 3, 12, 40, 130, 400}) {
    for (const Ends ends : {Ends::zero, Ends::circular}) {
      const BlockCorrelator correlator(n, max_lag, ends);
      const std::size_t blocks = correlator.blocks(), group = max_lag % 2;
      Buffer x(correlator.spectra_size(blocks)), y(x.size()), cross(correlator.cross_size());
      Buffer out(kTile * (2 * max_lag + 1));
      correlator.transform(BlockCorrelator::Side::x, source(0), kPanel, 0, blocks, x.data());
      correlator.transform(BlockCorrelator::Side::y, source(kPanel), kPanel, 0, blocks, y.data());
      correlator.multiply(x.data(), y.data(), blocks, {{group, 0}}, false, cross.data());
      correlator.invert(cross.data(), kPanel, out.data());
      for (std::size_t k = 0; k < out.size(); k += 1 + 2 * (max_lag / 4)) {
        const View a(series.row(group * kGroup + k % kTile / kPanel), n);
        const View b(series.row(kPanel + k % kPanel), n);
        CHECK_NEAR(out[k], direct_product(a, b, k / kTile - max_lag, ends), 1e-10);
      }
    }
  }
}

TEST_CASE("the mixture tail keeps its relative accuracy far out") {
  // With two degrees each the terms are exponential, and the tail is a sum of exponentials.
  const std::vector<double> weights{1, 0.7, 0.4, 0.2, 0.1};
  std::vector<ChiSquareMixture::Term> terms;
  for (const double weight : weights) terms.push_back({weight, 2});
  const ChiSquareMixture mixture(terms);
  ChiSquareMixture table = mixture;
  table.tabulate();
  for (const double x : {1.0, 4.8, 10.0, 20.0, 50.0, 200.0, 1000.0}) {
    double exact = 0;
    for (const double a : weights) {
      double term = std::exp(-x / (2 * a));
      for (const double b : weights) term *= a == b ? 1 : a / (a - b);
      exact += term;
    }
    CHECK_NEAR(mixture.log_tail(x), std::log(exact), 0.08);
    CHECK_NEAR(table.log_tail(x), mixture.log_tail(x), 1e-10 * (1 + x));
  }
}

TEST_CASE("swapping the series keeps every pvalue") {
  for (const std::size_t n : {16, 67, 9000}) {
    const std::vector<double> x = cubes(noise(n, 4)), y = noise(n, 5);
    for (const Calibration calibration : {Calibration::mixture, Calibration::shift}) {
      const auto check_swap = [&](auto test, auto options) {
        options.calibration = calibration;
        CHECK_NEAR(test(x, y, options).logpvalue, test(y, x, options).logpvalue, 1e-7);
      };
      check_swap(spectral_test, SpectralTestOptions());
      check_swap(ecf_test, EcfTestOptions());
      check_swap(hong_test, HongTestOptions());
      check_swap(haugh_test, HaughTestOptions());
      check_swap(koch_yang_test, KochYangTestOptions());
    }
  }
}

TEST_CASE("first moments reduce the characteristic function test to correlations") {
  const std::vector<double> x = noise(200, 6), y = noise(200, 7);
  EcfTestOptions options;
  options.kernel = Kernel::daniell;
  options.prewhiten = Prewhitening::arfima();
  options.moments = {1, 1};
  const double linear = ecf_test(x, y, options).statistic;
  // At a tiny scale the characteristic function sees only the first moments.
  options.moments = {0, 0};
  options.scale = 1e-3;
  CHECK_NEAR(ecf_test(x, y, options).statistic, linear, 1e-4);
}

TEST_CASE("a ragged screen equals the pair tests") {
  std::vector<std::vector<double>> data;
  for (std::uint64_t i = 0; i < 7; ++i) data.push_back(cubes(noise(150, 10 + i)));
  std::fill_n(data[2].begin(), 30, NAN);
  data[4].assign(150, 1.0);
  const auto check_screen = [&](auto test, auto options) {
    ScreenOptions settings;
    settings.test = options;
    const ScreenResult result = screen({data.begin(), data.end()}, settings);
    CHECK((result.tested == 15 && result.failed.size() == 1 && result.failed[0].column == 4));
    for (const ScreenedPair& pair : result.pairs) {
      const auto rows = [&](std::size_t i) {
        return View(data[i]).slice(150 - pair.nobs, pair.nobs);
      };
      CHECK_NEAR(pair.logpvalue, test(rows(pair.x), rows(pair.y), options).logpvalue, 1e-9);
    }
  };
  check_screen(spectral_test, SpectralTestOptions());
  check_screen(ecf_test, EcfTestOptions());
  check_screen(koch_yang_test, KochYangTestOptions());
}

TEST_CASE("a prepared block survives its bytes and a cut is noticed") {
  const std::vector<double> x = noise(100, 8), flat(100);
  std::string bytes;
  for (const auto& method : {test_method(make_test("ecf")), analysis_method({})}) {
    bytes = to_bytes(method->stage(100, 1, {})->prepare({{0, 1}, 0}, {x, flat}, {"x", "flat"}));
    CHECK(to_bytes(block_from_bytes(bytes)) == bytes);
  }
  CHECK_REFUSES(block_from_bytes(std::string_view(bytes).substr(0, 900)), "cut short");
}

TEST_CASE("threads that evict each others plans get the same bits") {
  const std::vector<double> x = noise(200, 9), y = noise(200, 10);
  const auto sweep = [&](std::vector<double>& out) {
    for (std::size_t n = 130; n < 200; ++n) {
      out.push_back(spectral_test(View(x).slice(0, n), View(y).slice(0, n)).statistic);
    }
  };
  std::vector<double> first, second;
  std::thread other([&] { sweep(first); });
  sweep(second);
  other.join();
  CHECK(first == second);
}
