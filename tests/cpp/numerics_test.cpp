#include <atomic>
#include <complex>

#include "check.hpp"
#include "numerics/fft.hpp"
#include "numerics/minimize.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"
#include "tsdep/runtime.hpp"

using namespace tsdep;
using namespace tsdep::detail;

TEST_CASE("vector exp and log match the standard library") {
  std::vector<double> x, exps(2003), logs(2003);
  for (int i = -1001; i <= 1001; ++i) x.push_back(i * std::abs(i) * 6.9e-4);
  exp_each(x.data(), exps.data(), x.size());
  log_each(exps.data(), logs.data(), x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    CHECK_NEAR(exps[i] / std::exp(x[i]), 1, 5e-16);
    CHECK_NEAR(logs[i], std::log(exps[i]), 5e-16 * std::abs(x[i]));
  }
}

TEST_CASE("dot products cover every shape of tile") {
  std::vector<double> data(400);
  for (std::size_t i = 0; i < data.size(); ++i) data[i] = std::sin(i);
  for (std::size_t rows = 1; rows <= 7; ++rows) {
    for (std::size_t cols = 1; cols <= 11; ++cols) {
      Matrix out(rows, cols);
      add_dot_products({data.data(), rows, 23}, {data.data() + 5, cols, 29}, 19, out.row(0));
      for (std::size_t k = 0; k < rows * cols; ++k) {
        CHECK_NEAR(out.values[k], dot(&data[k / cols * 23], &data[5 + k % cols * 29], 19), 1e-13);
      }
    }
  }
}

TEST_CASE("sums and products take every remainder of a pack") {
  std::vector<double> data(300);
  for (std::size_t i = 0; i < data.size(); ++i) data[i] = std::sin(i);
  double total = 0, product = 0;
  for (std::size_t size = 0; size <= 75; ++size) {
    std::vector<double> tile(4);
    add_dot_products({data.data(), 2, 1}, {data.data() + 100, 2, 1}, size, tile.data());
    CHECK_NEAR(sum({data.data(), size}), total, 1e-13);
    CHECK_NEAR(dot(data.data(), data.data() + 100, size), product, 1e-13);
    CHECK_NEAR(tile[0], product, 1e-13);
    total += data[size];
    product += data[size] * data[100 + size];
  }
}

TEST_CASE("the fft equals the direct sum at even odd and prime lengths") {
  for (const std::size_t n : {16, 21, 97}) {
    std::vector<double> x(n);
    for (std::size_t t = 0; t < n; ++t) x[t] = std::cos(t * t);
    const Buffer bins = RealFft(n).transform(x);
    for (std::size_t j = 0; j <= n / 2; ++j) {
      std::complex<double> direct;
      for (std::size_t t = 0; t < n; ++t) direct += x[t] * std::polar(1.0, -2 * kPi * j * t / n);
      CHECK_NEAR(std::abs(bins.complex()[j] - direct), 0, 1e-11);
    }
  }
}

TEST_CASE("log tails stay finite past underflow") {
  CHECK_NEAR(chi_square_log_tail(5000, 2), -2500, 1e-9);
  CHECK_NEAR(chi_square_log_tail(5000, 4), -2500 + std::log(2501), 1e-9);
  CHECK_NEAR(normal_log_tail(60), chi_square_log_tail(3600, 1) - std::log(2), 1e-9);
}

TEST_CASE("the minimizer follows a curved valley and stops at a bound") {
  BoundedProblem problem;
  problem.evaluate = [](const std::vector<double>& x, std::vector<double>& gradient, Matrix*) {
    const double gap = x[1] - x[0] * x[0];
    gradient = {-400 * gap * x[0] - 2 * (1 - x[0]), 200 * gap};
    return 100 * gap * gap + (1 - x[0]) * (1 - x[0]);
  };
  problem.lower = {-5, -5};
  problem.upper = {5, 5};
  CHECK_NEAR(minimize(problem, {-1.2, 1}).x[0], 1, 1e-6);
  problem.upper[0] = 0.5;
  const Minimum bounded = minimize(problem, {-1.2, 1});
  CHECK((bounded.converged && bounded.x[0] == 0.5));
  CHECK_NEAR(bounded.x[1], 0.25, 1e-7);
}

TEST_CASE("the lowest failing task of a parallel loop reaches the caller") {
  const auto fail_from_seven = [](std::size_t i) { require(i < 7, "task ", i, '.'); };
  CHECK_REFUSES(parallel_for(100, fail_from_seven), "task 7.");
}

TEST_CASE("an interrupt stops every thread of a parallel loop") {
  const InterruptScope scope([] { refuse("stop"); });
  const auto spin = [](std::size_t) {
    for (;;) check_interrupt();
  };
  CHECK_REFUSES(parallel_for(64, spin), "stop");
}

TEST_CASE("a long fft in quarters equals the direct sum and inverts") {
  // The second has quarters of a length that cannot be split again; the third's are split.
  for (const std::size_t n : {1U << 20, 8U * 70'001, 3U << 20}) {
    std::vector<double> x(n);
    for (std::size_t t = 0; t < n; ++t) x[t] = std::sin(1e-3 * (t * t % 1'000'003));
    const RealFft fft(n);
    Buffer bins = fft.transform(x);
    for (const std::size_t j :
         {0 * n, n / 8, n / 8 + 300, n / 4, 3 * n / 8 - 1, n / 2 - 7, n / 2}) {
      std::complex<double> direct;
      for (std::size_t t = 0; t < n; ++t)
        direct += x[t] * std::polar(1.0, -2 * kPi * (j * t % n) / n);
      CHECK_NEAR(std::abs(bins.complex()[j] - direct), 0, 1e-8);
    }
    fft.backward(bins);
    double worst = 0;
    for (std::size_t t = 0; t < n; ++t) worst = std::max(worst, std::abs(bins[t] / n - x[t]));
    CHECK_NEAR(worst, 0, 1e-14);
  }
}
