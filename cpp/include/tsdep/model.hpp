/// \file
/// Parametric models of a spectrum: `f(l) = sigma2 k(theta, l) / (2 pi)`.
#pragma once

#include <functional>
#include <optional>
#include <variant>

#include "tsdep/core.hpp"

namespace tsdep {

/// An autoregressive order that is chosen from the data.
inline constexpr int kAutoOrder = -1;

/// The highest autoregressive or moving-average order.
inline constexpr int kMaxOrder = 400;

/// What an automatic order minimises.
enum class Criterion {
  bic,  ///< Schwarz's criterion.
  aic,  ///< Akaike's, which tends to take higher orders.
};

/// `(1 - ar1 B - ...)(1 - B)^d x = (1 + ma1 B + ...) e`, where e has the variance sigma2 and d lies
/// between -1/2 and 1/2.
struct ARFIMA {
  int p = 0;                             ///< The autoregressive order, or kAutoOrder.
  int q = 0;                             ///< The moving-average order.
  Criterion criterion = Criterion::bic;  ///< What chooses an automatic p.
  /// The largest automatic p. By default the least of 40, `10 log10 n` and `n / 4 - 2`, and at most
  /// 5 with a moving-average part.
  std::optional<int> max_order = std::nullopt;
};

/// ARFIMA with d = 0.
struct ARMA {
  int p = 0;                                    ///< The autoregressive order, or kAutoOrder.
  int q = 0;                                    ///< The moving-average order.
  Criterion criterion = Criterion::bic;         ///< What chooses an automatic p.
  std::optional<int> max_order = std::nullopt;  ///< The largest automatic p, as in ARFIMA.
};

/// Fractional Gaussian noise with variance sigma2 and a Hurst exponent in (0, 1).
struct FGN {};

/// Your own shape of spectrum.
struct CustomModel {
  /// `k(theta, l)` at each frequency: positive, and needed only up to a constant factor.
  std::function<std::vector<double>(View theta, View frequencies)> density;
  std::vector<double> start;            ///< Where the search for theta starts.
  std::vector<double> lower;            ///< The lower bound of each parameter; empty for none.
  std::vector<double> upper;            ///< The upper bound of each; empty for none.
  std::vector<std::string> names = {};  ///< Of the parameters; theta1, theta2, ... unless given.
  /// `dk / dtheta`, with a row for each frequency. Central differences stand in where it is empty.
  std::function<Matrix(View theta, View frequencies)> jacobian = {};
};

/// Any of the models.
using Model = std::variant<ARFIMA, ARMA, FGN, CustomModel>;

/// A spectrum with nothing to estimate, as a function of angular frequencies in (0, pi].
using KnownSpectrum = std::function<std::vector<double>(View frequencies)>;

/// The spectrum at the given frequencies. `params` holds theta and then sigma2, as a fit returns
/// them.
std::vector<double> model_spectrum(const Model& model, View params, View frequencies);

}  // namespace tsdep
