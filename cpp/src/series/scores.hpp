// Ranks, and the functions of them that are close to Gaussian whatever the law of the series.
#pragma once

#include "series/observed.hpp"

namespace tsdep::detail {

// rank / (count + 1) of each value of a standardised series. Values that tie, up to rounding, share
// their mean rank. NaN stays.
Values uniform_ranks(View values);

// The normal quantile at each of those.
Values normal_scores_of_ranks(View ranks);
inline Values normal_scores(View values) { return normal_scores_of_ranks(uniform_ranks(values)); }

// The normal scores of the ranks' distances from 1/2: high for a large move either way.
Values size_scores_of_ranks(View ranks);

// Whether one value takes this share of the rows.
bool has_common_value(View values, double share);
// That two values drawn at random are equal.
double chance_of_tie(View values);

}  // namespace tsdep::detail
