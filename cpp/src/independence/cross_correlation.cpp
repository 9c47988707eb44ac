#include "tsdep/cross_correlation.hpp"

#include <algorithm>
#include <cmath>

#include "independence/lag_sum.hpp"
#include "independence/lag_variances.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"
#include "series/checks.hpp"
#include "series/prewhiten.hpp"

namespace tsdep {

CrossCorrelation cross_correlation(View x, View y, const CrossCorrelationOptions& options) {
  using namespace detail;
  require_same_length(x, y, options.x_name, options.y_name);
  const bool raw = options.prewhiten.kind == Prewhitening::Kind::none;
  require_length(x, options.x_name, raw ? 4 : kMinLength);
  CrossCorrelation result;
  const std::size_t n = result.nobs = x.size() - dropped_residuals(options.prewhiten, x.size());
  const std::size_t usual = std::min(n - 1, static_cast<std::size_t>(10 * std::log10(n) + 1e-9));
  const std::size_t max_lag = options.max_lag ? choose_max_lag(options.max_lag, n) : usual;
  const Residuals a = prewhiten(x, options.prewhiten, 0, options.x_name, result.warnings);
  const Residuals b = prewhiten(y, options.prewhiten, 1, options.y_name, result.warnings);
  const View u = a.values.first(n), v = b.values.first(n);
  result.x_filter = a.filter;
  result.y_filter = b.filter;

  result.values = cross_products(u, v, max_lag, Ends::zero);
  std::size_t peak = max_lag;
  for (std::size_t i = 0; i < result.values.size(); ++i) {
    result.lags.push_back(static_cast<int>(i) - static_cast<int>(max_lag));
    result.values[i] = std::clamp(result.values[i] / n, -1.0, 1.0);
  }
  for (std::size_t i = 0; i < result.values.size(); ++i) {
    if (std::abs(result.values[i]) > std::abs(result.values[peak])) peak = i;
  }
  result.peak_lag = result.lags[peak];

  const auto window = std::min(n / 4, static_cast<std::size_t>(3 * std::sqrt(n)));
  const std::vector<double> u_own = cross_products(u, u, window, Ends::zero);
  const std::vector<double> v_own = cross_products(v, v, window, Ends::zero);
  const double inflation = dot(u_own.data(), v_own.data(), u_own.size()) / n / n;
  result.band = normal_quantile(0.975) / std::sqrt(n);
  result.adjusted_band = result.band * std::sqrt(std::max(1.0, inflation));
  result.robust_band = power_products(u, v, 2, max_lag, Ends::zero);
  for (double& band : result.robust_band) band = result.band * std::sqrt(band / n);
  return result;
}

}  // namespace tsdep
