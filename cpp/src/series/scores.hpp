// Transforms that leave one series' residuals close to Gaussian white noise. Independence survives
// any transform of each series alone, and on these the mixture calibration holds, so p-values do
// not stop at the shift's floor of 1 / n.
#pragma once

#include "tsdep/core.hpp"

namespace tsdep::detail {

// The normal quantile at rank / (n + 1). Values that tie, up to rounding, share their mean rank.
std::vector<double> normal_scores(View values);

// How many values differ from the median: all but one, unless the series mostly stands still.
std::size_t count_moves(View values);

// Scores of the residuals divided by their recent size: without heavy tails or clustering.
std::vector<double> shock_scores(View residuals);

// Scores of the residuals' absolute values.
std::vector<double> size_scores(View residuals);

}  // namespace tsdep::detail
