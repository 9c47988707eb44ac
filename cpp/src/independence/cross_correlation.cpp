#include "tsdep/cross_correlation.hpp"

#include <algorithm>
#include <cmath>

#include "independence/design.hpp"
#include "independence/lag_variances.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"
#include "series/checks.hpp"
#include "series/prewhiten.hpp"
#include "series/signs.hpp"

namespace tsdep {

CrossCorrelation cross_correlation(View x, View y, const CrossCorrelationOptions& options) {
  using namespace detail;
  require_same_length(x, y, options.x_name, options.y_name);
  const bool raw = options.prewhiten.kind == Prewhitening::Kind::none;
  require_length(x, options.x_name, raw ? 4 : kMinLength);
  CrossCorrelation result;
  const std::size_t n = x.size() - dropped_residuals(options.prewhiten, x.size());
  const std::size_t usual = std::min(n - 1, static_cast<std::size_t>(10 * std::log10(n) + 1e-9));
  const std::size_t max_lag = options.max_lag ? choose_max_lag(options.max_lag, n) : usual;
  // Its residuals are those of Hong's test.
  HongTestOptions filter;
  filter.prewhiten = options.prewhiten;
  const std::unique_ptr<Test> test = make_test(filter);
  const Treatment treatment(options.clean, cleaning_in(options), x.size());
  const Prepared a = treated_residuals(*test, treatment, x, 0, options.x_name);
  const Prepared b = treated_residuals(*test, treatment, y, 1, options.y_name);
  const View u = a.values(), v = b.values();
  const double scale = product_scale(a, b);
  result.nobs = shared_rows(a, b, options.x_name, options.y_name);
  result.x_filter = a.filter;
  result.y_filter = b.filter;
  result.cleaning = {a.cleaning, b.cleaning};
  result.warnings = a.warnings;
  result.warnings.insert(result.warnings.end(), b.warnings.begin(), b.warnings.end());
  if (!treatment.cleans())
    warn_of_shared_calendar(x, y, options.x_name, options.y_name, result.warnings);

  result.values = cross_products(u, v, max_lag, Ends::zero);
  std::size_t peak = max_lag;
  for (std::size_t i = 0; i < result.values.size(); ++i) {
    result.lags.push_back(static_cast<int>(i) - static_cast<int>(max_lag));
    result.values[i] = std::clamp(result.values[i] / scale, -1.0, 1.0);
  }
  for (std::size_t i = 0; i < result.values.size(); ++i) {
    if (std::abs(result.values[i]) > std::abs(result.values[peak])) peak = i;
  }
  result.peak_lag = result.lags[peak];

  const auto window = std::min(n / 4, static_cast<std::size_t>(3 * std::sqrt(n)));
  const std::vector<double> u_own = cross_products(u, u, window, Ends::zero);
  const std::vector<double> v_own = cross_products(v, v, window, Ends::zero);
  const double inflation = dot(u_own.data(), v_own.data(), u_own.size()) / n / n;
  const double quantile = normal_quantile(0.975);
  result.band = quantile / std::sqrt(result.nobs);
  result.adjusted_band = result.band * std::sqrt(std::max(1.0, inflation));
  result.robust_band = power_products(u, v, 2, max_lag, Ends::zero);
  for (double& band : result.robust_band) band = quantile * std::sqrt(band) / scale;
  return result;
}

}  // namespace tsdep
