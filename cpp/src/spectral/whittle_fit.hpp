// The search for a model's best parameters and order.
#pragma once

#include "spectral/whittle_objective.hpp"

namespace tsdep::detail {

struct FittedShape {
  Model model;  // with its order fixed
  std::unique_ptr<Family> family;
  std::vector<double> theta;
  Minimum minimum;  // in the family's free coordinates
  std::shared_ptr<const WhittleData> data;
};

// Fits the model, and adds a warning if it ends at a bound or does not converge.
FittedShape fit_shape(const StandardizedDft& dft, const Model& model, Objective objective,
                      const std::string& name, Warnings& warnings);

// The same fit with its scale, standard errors and information criteria. `warnings` are those
// raised so far, which the result takes over.
WhittleResult summarize_fit(const StandardizedDft& dft, const FittedShape& fit, Objective objective,
                            const std::string& name, Warnings warnings);

// The names of the parameters that ended at a bound.
std::vector<std::string> names_at_bound(const FittedShape& fit);

}  // namespace tsdep::detail
