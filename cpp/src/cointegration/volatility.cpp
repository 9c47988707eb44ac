#include "tsdep/volatility.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "numerics/correlation_matrix.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"
#include "simulate/gaussian_sampler.hpp"

namespace tsdep {

RealFunction exponential_volatility() {
  return RealFunction::vectorized([](View points) {
    const double k = std::sqrt(std::log(2.0) / 2);
    std::vector<double> values(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) values[i] = k * points[i];
    detail::exp_each(values.data(), values.data(), values.size());
    return values;
  });
}

namespace simulate {
namespace {

using namespace detail;

constexpr std::size_t kValuesPerCall = 32'768;
constexpr std::size_t kValuesPerGroup = 262'144;
constexpr std::size_t kWorthThreads = 20000;

// One latent series. Its shocks and its driver have streams of their own, so that changing one
// part of a model leaves the draws of the others as they were.
class Component {
 public:
  Component(const StochasticVolatility& model, std::size_t index, const std::string& prefix)
      : model_(model), index_(index), name_(prefix + "volatility") {
    require(std::abs(model.d) < 0.5, prefix, "d is ", model.d,
            "; a stationary volatility needs a value between -0.5 and 0.5");
  }

  Matrix shocks(std::size_t n, const BatchOptions& options) const {
    Matrix result(options.size, n);
    const auto fill_row = [&](std::size_t row) {
      stream(options, row, 0).fill_normal(result.row(row), n);
    };
    parallel_for(options.size, fill_row, n * options.size > kWorthThreads);
    return result;
  }

  void apply_volatility(Matrix& series, const BatchOptions& options) const {
    if (const std::optional<double> constant = model_.volatility.constant()) {
      for (double& value : series.values) value *= *constant;
      return;
    }
    const std::size_t n = series.cols;
    const GaussianSampler sampler = GaussianSampler::fractional_noise(n, model_.d);
    const double unit = std::exp(log_gamma(1 - model_.d) - log_gamma(1 - 2 * model_.d) / 2);
    const std::size_t group = std::clamp<std::size_t>(kValuesPerGroup / n, 1, series.rows);
    Buffer drivers(group * n);
    for (std::size_t first = 0; first < series.rows; first += group) {
      const std::size_t rows = std::min(group, series.rows - first);
      const auto fill_row = [&](std::size_t i) {
        Random random = stream(options, first + i, 1);
        const Buffer driver = sampler.draw(random);
        for (std::size_t t = 0; t < n; ++t) drivers[i * n + t] = unit * driver[t];
      };
      parallel_for(rows, fill_row, rows * n > kWorthThreads);
      multiply(series.row(first), drivers.first(rows * n));
    }
  }

 private:
  Random stream(const BatchOptions& options, std::size_t row, std::size_t part) const {
    return {options.seed, 6 * row + 2 * index_ + part};
  }

  void multiply(double* series, View drivers) const {
    for (std::size_t first = 0; first < drivers.size(); first += kValuesPerCall) {
      check_interrupt();
      const View points = drivers.slice(first, std::min(kValuesPerCall, drivers.size() - first));
      const std::vector<double> values = model_.volatility.at(points);
      for (std::size_t t = 0; t < points.size(); ++t) {
        require(std::isfinite(values[t]), name_, "(", points[t], ") is ", values[t],
                "; give a function that is finite on the whole real line");
        series[first + t] *= values[t];
      }
    }
  }

  const StochasticVolatility& model_;
  std::size_t index_;
  std::string name_;
};

void require_finite(const Matrix& series) {
  const auto finite = [](double value) { return std::isfinite(value); };
  require(std::all_of(series.values.begin(), series.values.end(), finite),
          "the simulated values overflow; give smaller, finite volatilities and loadings");
}

void correlate(std::array<Matrix, 3>& shocks, const Matrix& root) {
  for (std::size_t t = 0; t < shocks[0].values.size(); ++t) {
    const std::array own{shocks[0].values[t], shocks[1].values[t], shocks[2].values[t]};
    for (std::size_t i = 0; i < 3; ++i) {
      shocks[i].values[t] = root(i, 0) * own[0] + root(i, 1) * own[1] + root(i, 2) * own[2];
    }
  }
}

}  // namespace

Matrix stochastic_volatility(std::size_t n, const StochasticVolatility& model,
                             const BatchOptions& options) {
  require_batch(n, options.size);
  const Component component(model, 0, "");
  Matrix series = component.shocks(n, options);
  component.apply_volatility(series, options);
  require_finite(series);
  return series;
}

FactorSample factor_model(std::size_t n, const FactorModel& model, const BatchOptions& options) {
  require_batch(n, options.size);
  const std::array components{Component(model.factor, 0, ""), Component(model.x_error, 1, "x_"),
                              Component(model.y_error, 2, "y_")};
  const bool correlated = !model.shock_correlation.values.empty();
  if (correlated) require_correlation_matrix(model.shock_correlation, 3, "shock_correlation");

  std::array<Matrix, 3> series;
  for (std::size_t i = 0; i < 3; ++i) series[i] = components[i].shocks(n, options);
  if (correlated) correlate(series, correlation_root(model.shock_correlation));
  for (std::size_t i = 0; i < 3; ++i) components[i].apply_volatility(series[i], options);
  auto& [factor, x, y] = series;
  for (std::size_t t = 0; t < factor.values.size(); ++t) {
    x.values[t] += factor.values[t];
    y.values[t] += model.beta * factor.values[t];
  }
  require_finite(x);
  require_finite(y);
  return {std::move(y), std::move(x), std::move(factor)};
}

}  // namespace simulate
}  // namespace tsdep
