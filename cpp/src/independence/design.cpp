#include "independence/design.hpp"

#include <algorithm>
#include <cmath>

#include "independence/features.hpp"
#include "independence/serial_profile.hpp"
#include "numerics/linear_algebra.hpp"
#include "numerics/require.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"
#include "spectral/bandwidth.hpp"
#include "spectral/prewhiten.hpp"

namespace tsdep::detail {
namespace {

constexpr int kMaxMoment = 20;
// The null law needs the eigenvalues of a matrix with a row for each lag.
constexpr std::size_t kMaxKochYangLag = 1000;

double square(double x) { return x * x; }

}  // namespace

std::size_t choose_max_lag(std::optional<int> given, std::size_t n) {
  if (!given) return static_cast<std::size_t>(choose_bandwidth(std::nullopt, n, 0.2));
  require(*given >= 0 && static_cast<std::size_t>(*given) < n, "max_lag is ", *given,
          "; give a number from 0 to ", n - 1, ", below the number of observations");
  return *given;
}

const PairOptions& pair_options(const TestOptions& options) {
  return *std::visit([](const PairOptions& common) { return &common; }, options);
}

Design::Design(const TestOptions& options, std::size_t length)
    : calibration(pair_options(options).calibration), n(length) {
  std::visit([&](const auto& chosen) { configure(chosen); }, options);
  set_null();
  const double whole = dot(weights.data(), weights.data(), weights.size());
  for (const std::size_t gap : profile_lags(n)) {
    const std::size_t count = weights.size() - std::min(gap, weights.size());
    weight_overlap.push_back(dot(weights.data(), weights.data() + weights.size() - count, count) /
                             whole);
  }
}

void Design::configure(const SpectralTestOptions& options) {
  ends = Ends::circular;
  bandwidth = choose_bandwidth(options.bandwidth, n, 0.3);
  reach = std::min(last_weighted_lag(options.kernel, bandwidth, n), n / 2);
  first_lag = -static_cast<int>(std::min(reach, (n - 1) / 2));
  weights.resize(reach - first_lag + 1);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    // The circular lag h is also the lag h - n.
    const double h = std::abs(lag(i));
    const double far = h > 0 ? kernel_weight(options.kernel, (n - h) / bandwidth) : 0;
    weights[i] = square(kernel_weight(options.kernel, h / bandwidth) + far);
  }
  centre_ = bandwidth * kernel_square_integral(options.kernel);
  spread_ = std::sqrt(2 * bandwidth * kernel_fourth_integral(options.kernel));
}

void Design::configure(const HongTestOptions& options) {
  test = Test::hong;
  set_kernel_weights(options);
  double variance = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const double share = static_cast<double>(overlap(i)) / n;
    centre_ += share * weights[i];
    variance += 2 * share * (share - 1.0 / n) * square(weights[i]);
  }
  spread_ = std::sqrt(variance);
}

void Design::configure(const EcfTestOptions& options) {
  test = Test::ecf;
  for (const int moment : options.moments) {
    require(moment >= 0 && moment <= kMaxMoment, "moments holds ", moment,
            "; give two orders from 0 to ", kMaxMoment);
  }
  require_valid_scale(options.scale);
  single_features = options.moments[0] > 0 && options.moments[1] > 0;
  powers = options.moments[0] > 1 && options.moments[1] > 1;
  set_kernel_weights(options);
  double variance = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    centre_ += weights[i];
    if (overlap(i) > 1) variance += 2 * square(weights[i]);
  }
  spread_ = std::sqrt(variance);
}

void Design::configure(const HaughTestOptions& options) {
  test = Test::haugh;
  n -= dropped_residuals(options.prewhiten, n);
  set_lags(choose_max_lag(options.max_lag, n), options.direction);
  require(!weights.empty(), "max_lag is 0, which leaves no lag on one side; give at least 1");
  bandwidth = reach;
  for (std::size_t i = 0; options.modified && i < weights.size(); ++i) {
    weights[i] = static_cast<double>(n) / overlap(i);
  }
}

void Design::configure(const KochYangTestOptions& options) {
  test = Test::koch_yang;
  n -= dropped_residuals(options.prewhiten, n);
  set_lags(choose_max_lag(options.max_lag, n), Direction::both);
  require(reach <= kMaxKochYangLag, "max_lag is ", reach, ", over this test's limit of ",
          kMaxKochYangLag, "; lower it");
  require(options.span >= 0 && static_cast<std::size_t>(options.span) <= 2 * reach, "span is ",
          options.span, "; with max_lag ", reach, " give one from 0 to ", 2 * reach);
  bandwidth = reach;
  span = options.span;
  weights.resize(weights.size() - span);
}

void Design::set_lags(std::size_t last, Direction direction) {
  reach = last;
  first_lag = direction == Direction::y_leads ? 1 : -static_cast<int>(last);
  weights.assign(direction == Direction::both ? 2 * last + 1 : last, 1.0);
}

void Design::set_kernel_weights(const HongTestOptions& options) {
  n -= dropped_residuals(options.prewhiten, n);
  bandwidth = choose_bandwidth(options.bandwidth, n, 0.2);
  set_lags(last_weighted_lag(options.kernel, bandwidth, n), options.direction);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    weights[i] = square(kernel_weight(options.kernel, lag(i) / bandwidth));
  }
  require(sum(weights) > 1e-20, "bandwidth is ", bandwidth,
          ", which gives no weight to any lag on one side; give at least 2");
}

// The mean of an energy for white noise: shorter overlaps, and centring on them, take their part.
double Design::null_share(std::size_t index) const {
  const double whole = n / (n - 1.0), m = overlap(index);
  if (test == Test::spectral) return whole;
  return test == Test::ecf ? (m - 1) / m * whole * whole : m / n * whole;
}

void Design::set_null() {
  std::vector<ChiSquareMixture::Term> terms;
  if (span == 0) {
    terms.reserve(weights.size());
    for (std::size_t i = 0; i < weights.size(); ++i)
      terms.push_back({weights[i] * null_share(i), 1});
  } else {
    // The covariance of the sums over two windows is the variance of the lags that they share.
    std::vector<double> cumulative{0};
    for (std::size_t i = 0; i <= 2 * reach; ++i)
      cumulative.push_back(cumulative[i] + null_share(i));
    Matrix covariance(weights.size(), weights.size());
    for (std::size_t i = 0; i < weights.size(); ++i) {
      for (std::size_t j = i; j < weights.size() && j <= i + span; ++j) {
        covariance(i, j) = covariance(j, i) = cumulative[i + span + 1] - cumulative[j];
      }
    }
    for (const double value : symmetric_eigenvalues(covariance)) terms.push_back({value, 1});
  }
  null = ChiSquareMixture(terms);

  if (span > 0) {
    const double weight = std::min(span + 1, weights.size());
    jump_weights.push_back({weight, null.mean() / weight});
    return;
  }
  for (const ChiSquareMixture::Term& term : null.terms()) {
    const double weight = term.weight * null.largest_weight();
    if (term.weight < 0.05) break;
    if (jump_weights.empty() || weight < 0.7 * jump_weights.back().weight) {
      jump_weights.push_back({weight, term.degrees});
      continue;
    }
    ChiSquareMixture::Term& group = jump_weights.back();
    group.degrees += term.degrees;
    group.weight += (weight - group.weight) * term.degrees / group.degrees;
  }
}

void Design::to_energies(const double* products, double* energies) const {
  const double* first = products + reach + first_lag;
  const double scale = 1.0 / n;
  double window = span > 0 ? sum({first, span}) : 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const double value = window + first[i + span];
    energies[i] = test == Test::ecf ? value * value / overlap(i) : value * value * scale;
    if (span > 0) window = value - first[i];
  }
}

double Design::statistic(double sum, double trace, double square_trace) const {
  return (sum - centre_ * trace) / (spread_ * std::sqrt(square_trace));
}

double Design::asymptotic_log_pvalue(double statistic) const {
  if (test != Test::haugh && test != Test::koch_yang) return normal_log_tail(statistic);
  // Satterthwaite's approximation, which is the plain chi-square when the span is 0.
  const double windows = weights.size(), trace = windows * (span + 1);
  double square_trace = trace * (span + 1);
  for (std::size_t gap = 1; gap <= span && gap < weights.size(); ++gap) {
    square_trace += 2 * (windows - gap) * square(span + 1.0 - gap);
  }
  return chi_square_log_tail(statistic * trace / square_trace, trace * trace / square_trace);
}

int Design::contributions(const double* energies, const double* products, double trace,
                          double square_trace, double* out) const {
  if (span > 0) {
    // A window's square is shared out among its lags, in proportion to their correlations.
    std::fill_n(out, contribution_count(), 0.0);
    for (std::size_t i = 0; i < weights.size(); ++i) {
      const double window = sum({products + i, span + 1}) / n;
      for (std::size_t k = i; k <= i + span; ++k) out[k] += window * products[k];
    }
    return lag(std::max_element(out, out + contribution_count()) - out);
  }
  const double scale = 1 / (spread_ * std::sqrt(square_trace));
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const double expected = test == Test::hong ? static_cast<double>(overlap(i)) / n : trace;
    out[i] = weights[i] * (energies[i] - (centre_ > 0 ? expected : 0)) * scale;
  }
  return lag(std::max_element(out, out + weights.size()) - out);
}

}  // namespace tsdep::detail
