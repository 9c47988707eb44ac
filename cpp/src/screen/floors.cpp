#include "screen/floors.hpp"

#include <algorithm>

namespace tsdep::detail {

void rank_floored_pairs(ScreenedPair* first, ScreenedPair* last,
                        const std::function<bool(const ScreenedPair&)>& is_at_floor) {
  std::vector<ScreenedPair> floored;
  // The others close up towards the end, which leaves room to merge from the front.
  ScreenedPair* others = last;
  for (ScreenedPair* pair = last; pair-- != first;) {
    if (pair->calibration == Calibration::shift && is_at_floor(*pair)) {
      floored.push_back(*pair);
    } else {
      *--others = *pair;
    }
  }
  std::reverse(floored.begin(), floored.end());
  std::stable_sort(floored.begin(), floored.end(),
                   [](const auto& a, const auto& b) { return a.statistic > b.statistic; });
  for (const ScreenedPair& pair : floored) {
    while (others != last && others->statistic >= pair.statistic && others->pvalue < pair.pvalue) {
      *first++ = *others++;
    }
    *first++ = pair;
  }
}

}  // namespace tsdep::detail
