#include "series/scores.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "numerics/cache.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// The values have variance 1, so a gap this small is rounding.
constexpr double kTie = 1e-12;
constexpr std::size_t kMostCachedQuantiles = 1 << 22;

auto& quantile_tables = *new Cache<std::size_t, Values>(16, kMostCachedQuantiles);

struct Entry {
  double value;
  std::size_t row;
};

// Values are dealt into buckets along a squashed axis, which leaves little for the sort to do.
std::vector<Entry> sorted_entries(View values) {
  const std::size_t buckets = values.size();
  const Spread spread = spread_of(values);
  const double unit = std::sqrt(spread.variance) + 1e-300;
  std::vector<std::uint32_t> bucket_of(buckets), starts(buckets + 2);
  for (std::size_t t = 0; t < buckets; ++t) {
    if (!is_observed(values[t])) continue;
    const double centred = values[t] - spread.mean;
    const double place = 0.5 + 0.5 * centred / (unit + std::abs(centred));
    bucket_of[t] = static_cast<std::uint32_t>(place * (buckets - 1));
    ++starts[bucket_of[t] + 2];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Entry> entries(spread.count);
  for (std::size_t t = 0; t < buckets; ++t) {
    if (is_observed(values[t])) entries[starts[bucket_of[t] + 1]++] = {values[t], t};
  }
  for (std::size_t b = 0; b < buckets; ++b) {
    if (starts[b + 1] - starts[b] < 2) continue;
    std::sort(entries.begin() + starts[b], entries.begin() + starts[b + 1],
              [](const Entry& one, const Entry& other) { return one.value < other.value; });
  }
  return entries;
}

// Calls visit(first, last) for each run of tied entries.
template <class Visit>
void for_each_tie(const std::vector<Entry>& sorted, const Visit& visit) {
  for (std::size_t first = 0, last = 0; first < sorted.size(); first = last) {
    while (last < sorted.size() && sorted[last].value - sorted[first].value <= kTie) ++last;
    visit(first, last);
  }
}

// Mean ranks are multiples of 1/2, so their quantiles come from one table. `index` maps twice a
// rank to a place in it.
template <class Index>
Values look_up_quantiles(View ranks, const Index& index) {
  const std::size_t steps = 2 * (spread_of(ranks).count + 1);
  const auto make = [steps] {
    auto table = std::make_shared<Values>(steps + 1);
    for (std::size_t i = 1; 2 * i < steps; ++i) {
      (*table)[i] = normal_quantile(static_cast<double>(i) / steps);
      (*table)[steps - i] = -(*table)[i];
    }
    return table;
  };
  const auto table = quantile_tables.get(steps, make, steps);
  Values scores(ranks.begin(), ranks.end());
  for (double& score : scores) {
    if (is_observed(score)) score = (*table)[index(std::llround(score * steps), steps)];
  }
  return scores;
}

}  // namespace

Values uniform_ranks(View values) {
  const std::vector<Entry> sorted = sorted_entries(values);
  Values ranks(values.size(), NAN);
  const double scale = 0.5 / (sorted.size() + 1.0);
  for_each_tie(sorted, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) ranks[sorted[i].row] = (first + last + 1.0) * scale;
  });
  return ranks;
}

Values normal_scores_of_ranks(View ranks) {
  return look_up_quantiles(ranks, [](long long twice, long long) { return twice; });
}

Values size_scores_of_ranks(View ranks) {
  return look_up_quantiles(
      ranks, [](long long twice, long long steps) { return std::abs(2 * twice - steps) + 1; });
}

Ties count_ties(View values) {
  const std::vector<Entry> sorted = sorted_entries(values);
  Ties ties;
  for_each_tie(sorted, [&](std::size_t first, std::size_t last) {
    const double share = static_cast<double>(last - first) / sorted.size();
    ties.commonest_share = std::max(ties.commonest_share, share);
    ties.chance += square(share);
  });
  return ties;
}

}  // namespace tsdep::detail
