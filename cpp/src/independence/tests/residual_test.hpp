// The base of the tests that work on autoregressive residuals.
#pragma once

#include "independence/pair_test.hpp"
#include "series/prewhiten.hpp"

namespace tsdep::detail {

// The options have a field `prewhiten`.
template <class Options>
class ResidualTest : public TestWith<Options> {
 public:
  using TestWith<Options>::TestWith;

  Prepared residuals(View x, int side, const std::string& name,
                     std::optional<WhittleResult>*) const override {
    return Prepared::prewhitened(x, this->options_.prewhiten, side, name);
  }

  bool treats_sides_alike() const override {
    return this->options_.prewhiten.x_order == this->options_.prewhiten.y_order;
  }

 protected:
  std::size_t residual_count(std::size_t length) const {
    return length - dropped_residuals(this->options_.prewhiten, length);
  }
};

}  // namespace tsdep::detail
