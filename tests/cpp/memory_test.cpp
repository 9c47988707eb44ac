#include <cmath>

#include "check.hpp"
#include "numerics/fft.hpp"
#include "numerics/random.hpp"
#include "spectral/low_dft.hpp"
#include "tsdep/tsdep.hpp"

namespace {

std::vector<double> noise(std::size_t n, std::uint64_t stream) {
  std::vector<double> values(n);
  tsdep::detail::Random(1, stream).fill_normal(values.data(), n);
  return values;
}

}  // namespace

TEST_CASE("the low bins are those of the whole transform") {
  for (const std::size_t n : {65536, 67797, 70000, 65537}) {
    const std::vector<double> x = noise(n, 0);
    const tsdep::detail::Buffer whole = tsdep::detail::RealFft(n).transform(x);
    for (const std::size_t m : {std::size_t{3}, n / 100, n / 16, n / 2}) {
      const tsdep::detail::Buffer low = tsdep::detail::low_dft(x, m);
      double worst = 0;
      for (std::size_t j = 0; j <= m; ++j) {
        worst = std::max(worst, std::abs(low.complex()[j] - whole.complex()[j]));
      }
      CHECK(worst < 1e-12 * std::sqrt(n));
    }
  }
}

TEST_CASE("a shift reads as memory until it is allowed for") {
  std::vector<double> x = noise(8192, 1);
  for (std::size_t t = 3000; t < x.size(); ++t) x[t] += 2;
  const tsdep::LocalWhittleResult plain = tsdep::local_whittle(x);
  CHECK(plain.d > 0.3);
  CHECK(plain.warnings.size() == 1);
  tsdep::LocalWhittleOptions options;
  options.shifts = true;
  CHECK(std::abs(tsdep::local_whittle(x, options).d) < 0.07);
  CHECK(tsdep::local_whittle_path(x, options).cols == 4);
  CHECK(tsdep::spurious_memory_test(x).pvalue < 1e-4);
}

TEST_CASE("a random walk and its noisy copy are cointegrated") {
  const std::vector<double> x = tsdep::fractional_difference(noise(4096, 2), -1);
  std::vector<double> y = noise(4096, 3);
  for (std::size_t t = 0; t < y.size(); ++t) y[t] += 2 * x[t];
  CHECK(tsdep::cointegration::test(y, x).pvalue < 0.01);
  CHECK(tsdep::cointegration::rank({y, x}).rank == 1);
  tsdep::NblsOptions options;
  options.method = tsdep::NblsMethod::modified;
  CHECK(tsdep::nbls(y, x, options).theta == doctest::Approx(2).epsilon(0.01));
}
