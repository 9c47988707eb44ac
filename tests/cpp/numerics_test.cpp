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

TEST(vector_exp_and_log_match_the_standard_library) {
  std::vector<double> x, exps(2003), logs(2003);
  for (int i = -1001; i <= 1001; ++i) x.push_back(i * std::abs(i) * 6.9e-4);
  exp_each(x.data(), exps.data(), x.size());
  log_each(exps.data(), logs.data(), x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    CHECK_NEAR(exps[i] / std::exp(x[i]), 1, 5e-16);
    CHECK_NEAR(logs[i], std::log(exps[i]), 5e-16 * std::abs(x[i]));
  }
}

TEST(dot_products_cover_every_shape_of_tile) {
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

TEST(the_fft_equals_the_direct_sum_at_even_odd_and_prime_lengths) {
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

TEST(log_tails_stay_finite_past_underflow) {
  CHECK_NEAR(chi_square_log_tail(5000, 2), -2500, 1e-9);
  CHECK_NEAR(chi_square_log_tail(5000, 4), -2500 + std::log(2501), 1e-9);
  CHECK_NEAR(normal_log_tail(60), chi_square_log_tail(3600, 1) - std::log(2), 1e-9);
}

TEST(the_minimizer_follows_a_curved_valley_and_stops_at_a_bound) {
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
  CHECK(bounded.converged && bounded.x[0] == 0.5);
  CHECK_NEAR(bounded.x[1], 0.25, 1e-7);
}

TEST(the_lowest_failing_task_of_a_parallel_loop_reaches_the_caller) {
  const auto fail_from_seven = [](std::size_t i) { require(i < 7, "task ", i, '.'); };
  CHECK_REFUSES(parallel_for(100, fail_from_seven), "task 7.");
}

TEST(an_interrupt_stops_every_thread_of_a_parallel_loop) {
  const InterruptScope scope([] { refuse("stop"); });
  const auto spin = [](std::size_t) {
    for (;;) check_interrupt();
  };
  CHECK_REFUSES(parallel_for(64, spin), "stop");
}

TEST(a_long_fft_in_quarters_equals_the_direct_sum_and_inverts) {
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
