#include "memory/memory_band.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/buffer.hpp"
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

MemoryBand::MemoryBand(std::size_t n, std::optional<std::size_t> given, const char* option) {
  constexpr std::size_t kFewest = 3;
  const std::size_t m = given.value_or(static_cast<std::size_t>(std::pow(n, 0.65) * (1 + 1e-14)));
  require(m >= kFewest && m <= n / 2, option, " is ", m, "; with ", n,
          " observations, give a number of frequencies from ", kFewest, " to ", n / 2);
  logs_.resize(m);
  std::iota(logs_.begin(), logs_.end(), 1.0);
  log_each(logs_.data(), logs_.data(), m);
  const double mean = sum(logs_) / m;
  for (double& value : logs_) value -= mean;
}

double MemoryBand::standard_error() const {
  return 0.5 / std::sqrt(dot(logs_.data(), logs_.data(), size()));
}

double MemoryBand::fit(const std::complex<double>* bins) const {
  const std::size_t m = size();
  Buffer ordinates(m), terms(m);
  for (std::size_t j = 0; j < m; ++j) ordinates[j] = std::norm(bins[j]);
  const double total = sum(ordinates);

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
