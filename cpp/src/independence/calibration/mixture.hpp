// The sum's law given each series alone: the white-noise mixture of chi-squares, moved to the mean
// and the variance that the two series' traits imply.
#pragma once

#include "independence/calibration/mixture_moments.hpp"

namespace tsdep::detail {

// Whether two outliers that met would make the law lumpy.
bool has_jumps(const Prepared& x, const Prepared& y);

// The sum that is as extreme for white noise, where the law is that one, moved and no more.
std::optional<double> as_white_noise(const Design& design, const Prepared& x, const Prepared& y,
                                     const MomentEffects& effects, double sum);

double mixture_log_pvalue(const Design& design, const Prepared& x, const Prepared& y,
                          const MomentEffects& effects, double sum);

}  // namespace tsdep::detail
