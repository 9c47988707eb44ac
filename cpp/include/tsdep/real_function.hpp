/// \file
/// A real function of one variable, given by the caller.
#pragma once

#include <functional>
#include <optional>
#include <type_traits>
#include <utility>

#include "tsdep/core.hpp"

namespace tsdep {

/// A number or any callable from double to double converts to this. It is called only on the thread
/// that called the library.
class RealFunction {
 public:
  /// Returns a value for each point.
  using Vectorized = std::function<std::vector<double>(View)>;

  /// A constant function.
  RealFunction(double value) : RealFunction([value](double) { return value; }) {
    constant_ = value;
  }

  /// From a callable that takes one point.
  template <class F, class = std::enable_if_t<std::is_invocable_r_v<double, F&, double>>>
  RealFunction(F f)
      : values_([f = std::move(f)](View points) mutable {
          std::vector<double> values(points.size());
          for (std::size_t i = 0; i < points.size(); ++i) values[i] = f(points[i]);
          return values;
        }) {}

  /// For a function that is cheaper on many points at once.
  static RealFunction vectorized(Vectorized values) {
    RealFunction function;
    function.values_ = std::move(values);
    return function;
  }

  /// The values at these points.
  std::vector<double> at(View points) const {
    std::vector<double> values = values_(points);
    if (values.size() != points.size()) {
      throw InputError("a vectorized function must return one value for each point");
    }
    return values;
  }

  /// The number that this was made from, if any.
  std::optional<double> constant() const { return constant_; }

 private:
  RealFunction() = default;

  Vectorized values_;
  std::optional<double> constant_;
};

}  // namespace tsdep
