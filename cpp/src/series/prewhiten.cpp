#include "series/prewhiten.hpp"

#include <algorithm>

#include "numerics/cross_products.hpp"
#include "numerics/linear_algebra.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"
#include "spectral/autoregression.hpp"
#include "spectral/whittle_fit.hpp"
#include "tsdep/fractional.hpp"

namespace tsdep::detail {
namespace {

// Residuals with less than this share of the variance are rounding, not data.
constexpr double kPerfectFit = 1e-14;

std::size_t order_by_bic(const std::vector<double>& partials, std::size_t n) {
  std::size_t best = 0;
  double criterion = 0, least = 0;
  for (std::size_t order = 1; order <= partials.size(); ++order) {
    criterion += n * std::log1p(-partials[order - 1] * partials[order - 1]) + std::log(n);
    if (criterion >= least) continue;
    least = criterion;
    best = order;
  }
  return best;
}

struct LinearFit {
  std::vector<double> ar;
  double intercept = 0;
};

// Regresses x[t] on a constant and its `order` lags, over t >= order. Every entry of the normal
// equations is one of the whole-sample lagged products less a few terms at the ends.
LinearFit least_squares(View x, const std::vector<double>& products, std::size_t order) {
  const std::size_t n = x.size(), rows = n - order;
  std::vector<double> means(order + 1);
  means[0] = -sum(x.slice(0, order)) / rows;  // x as a whole has mean 0
  for (std::size_t i = 1; i <= order; ++i)
    means[i] = means[i - 1] + (x[order - i] - x[n - i]) / rows;
  Matrix gram(order, order);
  std::vector<double> target(order);
  for (std::size_t gap = 0; gap <= order; ++gap) {
    double moment = products[gap] - dot(x.data(), x.data() + gap, order - gap);
    for (std::size_t i = 0, j = gap; j <= order; ++i, ++j) {
      if (i > 0) moment += x[order - i] * x[order - j] - x[n - i] * x[n - j];
      const double centred = moment - rows * means[i] * means[j];
      if (i > 0) gram(i - 1, j - 1) = gram(j - 1, i - 1) = centred;
      if (i == 0 && j > 0) target[j - 1] = centred;
    }
  }
  // Collinear lags make the equations singular; a ridge at the level of rounding picks a solution.
  auto solution = solve_positive_definite(gram, target);
  for (double ridge = 1e-15 * n; !solution; ridge *= 10) {  // NOLINT(bugprone-float-loop-counter)
    for (std::size_t i = 0; i < order; ++i) gram(i, i) += ridge;
    solution = solve_positive_definite(gram, target);
  }
  return {*solution, means[0] - dot(solution->data(), means.data() + 1, order)};
}

// In place, from the end backwards. The first values stay as they are.
void subtract_predictions(double* x, std::size_t n, const LinearFit& fit) {
  vectorized([=, ar = fit.ar.data(), order = fit.ar.size(), intercept = fit.intercept](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    std::size_t t = n;
    for (; t >= order + 4 * simd.kLanes; t -= 4 * simd.kLanes) {
      double* at = x + t - 4 * simd.kLanes;
      Pack errors[4];
      for (std::size_t p = 0; p < 4; ++p) errors[p] = simd.load(at + p * simd.kLanes) - intercept;
      for (std::size_t k = 1; k <= order; ++k) {
        for (std::size_t p = 0; p < 4; ++p)
          errors[p] -= ar[k - 1] * simd.load(at + p * simd.kLanes - k);
      }
      for (std::size_t p = 0; p < 4; ++p) store(at + p * simd.kLanes, errors[p]);
    }
    while (t-- > order) {
      x[t] -= intercept;
      for (std::size_t k = 1; k <= order; ++k) x[t] -= ar[k - 1] * x[t - k];
    }
  });
}

// The first values have too short a past for the full predictor. Each gets the error of the best
// predictor of its own order, scaled to the variance of the others.
void predict_first_values(double* x, std::size_t order, View partials, double variance) {
  const std::vector<double> first(x, x + order);
  std::vector<double> ar;
  double own_variance = 1;
  for (std::size_t t = 0; t < order; ++t) {
    for (std::size_t k = 1; k <= t; ++k) x[t] -= ar[k - 1] * first[t - k];
    x[t] *= std::sqrt(variance / own_variance);
    extend_autoregression(ar, partials[t]);
    own_variance *= 1 - partials[t] * partials[t];
  }
}

double remove_memory(Buffer& values, const std::string& name, Warnings& warnings) {
  const StandardizedDft dft = standardized_dft(values, name, nullptr);
  const double d = fit_shape(dft, ARFIMA{kAutoOrder}, Objective::whittle, name, warnings).theta[0];
  standardize(fractional_difference(values, d), name, values.data());
  return d;
}

}  // namespace

std::size_t dropped_residuals(const Prewhitening& prewhitening, std::size_t n) {
  if (prewhitening.kind == Prewhitening::Kind::none) return 0;
  const int most = static_cast<int>(std::min<std::size_t>({kMaxOrder, n - kMinLength, n / 3}));
  for (const int order : {prewhitening.x_order, prewhitening.y_order}) {
    require(order == kAutoOrder || (order >= 0 && order <= most), "prewhiten has the order ", order,
            "; with ", n, " observations give one from 0 to ", most);
  }
  return std::max({prewhitening.x_order, prewhitening.y_order, 0});
}

Residuals prewhiten(View x, const Prewhitening& prewhitening, int side, const std::string& name,
                    Warnings& warnings) {
  const std::size_t n = x.size(), dropped = dropped_residuals(prewhitening, n);
  Residuals result{Buffer(n), {}};
  double* values = result.values.data();
  standardize(x, name, values);
  warn_if_nonstationary(result.values, name, warnings);
  if (prewhitening.kind == Prewhitening::Kind::none) return result;
  if (prewhitening.kind == Prewhitening::Kind::arfima) {
    result.filter.d = remove_memory(result.values, name, warnings);
  }

  const int given = side == 0 ? prewhitening.x_order : prewhitening.y_order;
  const std::vector<double> products =
      lagged_products(result.values, given == kAutoOrder ? default_max_order(n) : given);
  const std::vector<double> partials = partials_from_autocovariances(products);
  const std::size_t order = given == kAutoOrder ? order_by_bic(partials, n) : given;
  result.filter.order = static_cast<int>(order);
  if (order > 0) {
    subtract_predictions(values, n, least_squares(result.values, products, order));
    const double variance = dot(values + order, values + order, n - order) / (n - order);
    require(variance > kPerfectFit, name, " is explained perfectly by an AR(", order,
            ") fit, as a trend or a pure cycle is, so it has no residuals to test; remove the ",
            "deterministic part, or turn prewhitening off");
    predict_first_values(values, order, partials, variance);
  }
  if (order > 0 || dropped > 0) {
    if (dropped > 0) std::copy(values + dropped, values + n, values);
    standardize({values, n - dropped}, "the residuals of " + name, values);
  }
  return result;
}

}  // namespace tsdep::detail
