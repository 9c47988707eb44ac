#include "independence/prepared.hpp"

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

}  // namespace tsdep::detail
