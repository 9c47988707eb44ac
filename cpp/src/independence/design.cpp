#include "independence/design.hpp"

namespace tsdep::detail {

Prepared Design::prepare(View x, int side, const std::string& name,
                         std::optional<WhittleResult>* fit) const {
  Prepared prepared = test.residuals(x, side, name, fit);
  describe_traits(*this, prepared.values(), prepared.features, prepared.traits);
  return prepared;
}

}  // namespace tsdep::detail
