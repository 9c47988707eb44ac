// P-values adjusted for the number of tests.
#pragma once

#include "tsdep/screen.hpp"

namespace tsdep::detail {

// All the pieces' pairs by rising p-value, in an order that does not depend on the pieces'.
// No p-value is above `largest`.
std::vector<ScreenedPair> sorted_by_pvalue(std::vector<std::vector<ScreenedPair>> pieces,
                                           double largest);

// `pairs` are the sorted, smallest p-values of `tested` tests. If they are all those up to some
// threshold, every adjusted value up to that threshold is exact: no adjustment lowers a p-value, so
// the tests that were left out could not have lowered it further.
void adjust_pvalues(std::vector<ScreenedPair>& pairs, std::size_t tested, Adjustment adjustment);

// What the smallest of `tested` p-values is multiplied by.
double largest_penalty(std::size_t tested, Adjustment adjustment);

}  // namespace tsdep::detail
