// Parametric models of a spectrum: f(l) = sigma2 / (2 pi) * k(theta, l).
#pragma once

#include <functional>
#include <optional>
#include <variant>

#include "tsdep/core.hpp"

namespace tsdep {

// An autoregressive order that is chosen from the data.
inline constexpr int kAutoOrder = -1;
inline constexpr int kMaxOrder = 400;

enum class Criterion { bic, aic };

// (1 - ar1 B - ...)(1 - B)^d x = (1 + ma1 B + ...) e, with Var e = sigma2 and |d| < 1/2.
struct ARFIMA {
  int p = 0;
  int q = 0;
  Criterion criterion = Criterion::bic;  // these two matter only when p is kAutoOrder
  std::optional<int> max_order = std::nullopt;
};

// The same with d = 0.
struct ARMA {
  int p = 0;
  int q = 0;
  Criterion criterion = Criterion::bic;
  std::optional<int> max_order = std::nullopt;
};

// Fractional Gaussian noise with variance sigma2 and a Hurst exponent in (0, 1).
struct FGN {};

struct CustomModel {
  // k(theta, l) at each frequency: positive, and needed only up to a constant factor.
  std::function<std::vector<double>(View theta, View frequencies)> density;
  std::vector<double> start;
  std::vector<double> lower;  // empty for no bounds
  std::vector<double> upper;
  std::vector<std::string> names = {};  // theta1, theta2, ... unless given
  // dk / dtheta, with a row for each frequency. Central differences stand in where it is empty.
  std::function<Matrix(View theta, View frequencies)> jacobian = {};
};

using Model = std::variant<ARFIMA, ARMA, FGN, CustomModel>;

// A spectrum with nothing to estimate, as a function of angular frequencies in (0, pi].
using KnownSpectrum = std::function<std::vector<double>(View frequencies)>;

// f at the given frequencies. `params` holds theta and then sigma2, as a fit returns them.
std::vector<double> model_spectrum(const Model& model, View params, View frequencies);

}  // namespace tsdep
