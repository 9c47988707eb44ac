#include "memory/memory_band.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/minimize.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {

Warning bound_warning(double d, const std::string& name) {
  return {WarningKind::convergence,
          text("the estimate of d for ", name, " is at its bound, ", d,
               ", so its standard error does not apply. Look for a trend, a cycle within the band, "
               "or too much differencing.")};
}

std::size_t power_bandwidth(std::size_t n, double exponent) {
  return std::min(static_cast<std::size_t>(std::pow(n, exponent) * (1 + 1e-14)), n / 2);
}

std::size_t checked_bandwidth(std::optional<std::size_t> given, std::size_t usual, std::size_t n,
                              const char* option, std::size_t least, std::size_t most) {
  require(least <= most, "the series is too short: ", n, " observations give ", most,
          " frequencies, and this method needs ", least, "; use a longer series");
  const std::size_t m = given.value_or(std::clamp(usual, least, most));
  require(m >= least && m <= most, option, " is ", m, "; with ", n,
          " observations, give a number of frequencies from ", least, " to ", most);
  return m;
}

Buffer powers_of(const std::complex<double>* bins, std::size_t count) {
  Buffer powers(count);
  for (std::size_t j = 0; j < count; ++j) powers[j] = std::norm(bins[j]);
  return powers;
}

MemoryBand::MemoryBand(std::size_t n, std::optional<std::size_t> given, const char* option,
                       double exponent)
    : MemoryBand(
          checked_bandwidth(given, power_bandwidth(n, exponent), n, option, kFewest, n / 2)) {}

MemoryBand::MemoryBand(std::size_t count, double first, double step)
    : first_(first), step_(step), logs_(count) {
  for (std::size_t i = 0; i < count; ++i) logs_[i] = frequency(i);
  log_each(logs_.data(), logs_.data(), count);
  const double mean = sum(logs_) / count;
  for (double& value : logs_) value -= mean;
}

double MemoryBand::standard_error() const {
  return 0.5 / std::sqrt(dot(logs_.data(), logs_.data(), size()));
}

double MemoryBand::fit(const std::complex<double>* bins) const {
  return fit(powers_of(bins, size()));
}

double MemoryBand::fit(View ordinates) const {
  const std::size_t m = size();
  Buffer terms(m);
  const double total = sum(ordinates.slice(0, m));

  // The objective is a log-sum-exp, so it is convex, and its derivatives are weighted moments.
  BoundedProblem problem;
  problem.lower = {kLeastMemory};
  problem.upper = {kMostMemory};
  problem.evaluate = [&](const std::vector<double>& d, std::vector<double>& gradient,
                         Matrix* curvature) {
    check_interrupt();
    const double exponent = 2 * d[0];
    for (std::size_t j = 0; j < m; ++j) terms[j] = exponent * logs_[j];
    exp_each(terms.data(), terms.data(), m);
    const double weight = dot(terms.data(), ordinates.data(), m);
    for (std::size_t j = 0; j < m; ++j) terms[j] *= ordinates[j] * logs_[j];
    const double mean = sum(terms) / weight;
    gradient = {2 * mean};
    if (curvature != nullptr) {
      const double variance = dot(terms.data(), logs_.data(), m) / weight - mean * mean;
      *curvature = Matrix(1, 1, 4 * std::max(variance, 1e-3));
    }
    return std::log(weight / total);
  };
  return minimize(problem, {0.0}).x[0];
}

Buffer MemoryBand::whitened(View ordinates, double d) const {
  const std::size_t m = size();
  Buffer values(m);
  for (std::size_t j = 0; j < m; ++j) values[j] = 2 * d * logs_[j];
  exp_each(values.data(), values.data(), m);
  const double scale = m / dot(values.data(), ordinates.data(), m);
  for (std::size_t j = 0; j < m; ++j) values[j] *= scale * ordinates[j];
  return values;
}

bool is_silent(const std::complex<double>* bins, std::size_t count, std::size_t n) {
  const auto* parts = reinterpret_cast<const double*>(bins);
  return dot(parts, parts, 2 * count) <= kRoundingPower * count * n;
}

void require_variation_in_band(const std::complex<double>* bins, std::size_t count, std::size_t n,
                               const std::string& name) {
  require(!is_silent(bins, count, n), name, " does not vary at its lowest ", count,
          " frequencies, as a pure cycle does not; use a series with slow variation, or a larger "
          "bandwidth");
}

void warn_if_nearly_all_zeros(View x, const std::string& name, Warnings& warnings) {
  const std::size_t few = std::min<std::size_t>(30, x.size() / 10);
  std::size_t others = 0;
  for (const double value : x) {
    if (value != 0 && ++others > few) return;
  }
  warnings.push_back({WarningKind::data, text(name, " is nearly all zeros: the estimate rests on ",
                                              others, " of its ", x.size(), " values.")});
}

}  // namespace tsdep::detail
