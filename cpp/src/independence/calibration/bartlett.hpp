// The sum's law given the two periodograms: the cross-products are normal, with the covariance
// between lags of Bartlett's (1955) formula. Both series may be autocorrelated.
#pragma once

#include "independence/design.hpp"

namespace tsdep::detail {

// The law multiplies two matrices with a row for each lag.
inline constexpr std::size_t kMostBartlettLags = 2001;

// Of the cross-products of the series' slow parts, which are skewed where both come in bursts.
double slow_skewness(const Design& design, const Prepared& x, const Prepared& y);

// Whether the first features of both series have a cycle of one period.
bool share_a_cycle(const Design& design, const Prepared& x, const Prepared& y);

// What the two series' values are like, beyond their autocorrelation.
enum class Sizes {
  even,      // at least one series is much like a normal one, or both have bounded features
  uneven,    // in both, with signs that pass for random: each lag's variance comes from the sizes
  lopsided,  // uneven, and too skewed for that
};

double bartlett_log_pvalue(const Design& design, const Prepared& x, const Prepared& y, Sizes sizes,
                           double sum);

}  // namespace tsdep::detail
