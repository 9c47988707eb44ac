// Conversions of the functions and models that tsdep._functions and tsdep._volatility prepare.
#pragma once

#include "convert.hpp"
#include "tsdep/volatility.hpp"

namespace tsdep::bindings {

// From a float, or a callable on arrays.
RealFunction to_real_function(py::handle function);

// From a two-dimensional array.
Matrix to_square_matrix(const Array& array);

FactorModel to_factor_model(py::handle model);

}  // namespace tsdep::bindings
