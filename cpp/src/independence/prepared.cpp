#include "independence/prepared.hpp"

#include <cmath>

#include "series/checks.hpp"
#include "series/prewhiten.hpp"

namespace tsdep::detail {

Prepared Prepared::prewhitened(View x, const Prewhitening& prewhitening, int side,
                               const std::string& name) {
  Prepared prepared;
  Residuals residuals = prewhiten(x, prewhitening, side, name, prepared.warnings);
  prepared.n = x.size() - dropped_residuals(prewhitening, x.size());
  prepared.buffer = std::move(residuals.values);
  prepared.features = FeatureMap::identity();
  prepared.filter = residuals.filter;
  return prepared;
}

std::size_t shared_rows(const Prepared& x, const Prepared& y, const std::string& x_name,
                        const std::string& y_name) {
  const std::size_t shared = x.rows.shared_count(y.rows, x.n);
  require(shared == x.n || shared >= kMinLength, x_name, " and ", y_name, " are observed at only ",
          shared, " of the same times, and at least ", kMinLength,
          " are needed; check their dates");
  return shared;
}

// Each series has a sum of squares of n, over its own rows.
double product_scale(const Prepared& x, const Prepared& y) {
  const std::size_t n = x.n;
  if (!x.is_single() || (x.rows.is_whole() && y.rows.is_whole())) return n;
  return 1.0 * n * x.rows.shared_count(y.rows, n) /
         std::sqrt(1.0 * x.rows.count(n) * y.rows.count(n));
}

}  // namespace tsdep::detail
