#include "independence/screen/adjust.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "numerics/buffer.hpp"
#include "numerics/parallel.hpp"
#include "numerics/special.hpp"

namespace tsdep::detail {
namespace {

bool comes_first(const ScreenedPair& a, const ScreenedPair& b) {
  return std::tie(a.pvalue, a.logpvalue, b.statistic, a.x, a.y) <
         std::tie(b.pvalue, b.logpvalue, a.statistic, b.x, b.y);
}

}  // namespace

// Most p-values are uniform, so a bucket sort takes linear time.
std::vector<ScreenedPair> sorted_by_pvalue(std::vector<std::vector<ScreenedPair>> pieces) {
  std::size_t total = 0;
  double largest = 1e-300;
  for (const auto& piece : pieces) {
    total += piece.size();
    for (const ScreenedPair& pair : piece) largest = std::max(largest, pair.pvalue);
  }
  const std::size_t buckets = total / 4 + 1;
  const double density = (buckets - 0.5) / largest;
  const auto bucket_of = [=](const ScreenedPair& pair) {
    return static_cast<std::size_t>(std::min(pair.pvalue * density, buckets - 1.0));
  };
  std::vector<std::uint32_t> starts(buckets + 1);
  for (const auto& piece : pieces) {
    for (const ScreenedPair& pair : piece) ++starts[bucket_of(pair)];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<ScreenedPair> sorted = with_huge_pages<ScreenedPair>(total);
  for (auto& piece : pieces) {
    for (const ScreenedPair& pair : piece) sorted[--starts[bucket_of(pair)]] = pair;
    piece = {};
  }
  parallel_ranges(buckets, 4096, [&](std::size_t first, std::size_t last) {
    for (std::size_t b = first; b < last; ++b) {
      std::sort(sorted.begin() + starts[b], sorted.begin() + starts[b + 1], comes_first);
    }
  });
  return sorted;
}

double largest_penalty(std::size_t tested, Adjustment adjustment) {
  if (adjustment == Adjustment::none) return 1;
  const double harmonic_sum = digamma(tested + 1.0) - digamma(1);
  return tested * (adjustment == Adjustment::fdr_by ? harmonic_sum : 1);
}

void adjust_pvalues(std::vector<ScreenedPair>& pairs, std::size_t tested, Adjustment adjustment) {
  if (adjustment == Adjustment::none) {
    for (ScreenedPair& pair : pairs) pair.adjusted_pvalue = pair.pvalue;
  } else if (adjustment == Adjustment::holm) {
    double running = 0;
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      running = std::max(running, pairs[i].pvalue * (tested - i));
      pairs[i].adjusted_pvalue = std::min(1.0, running);
    }
  } else {
    const double penalty = largest_penalty(tested, adjustment);
    double running = 1;
    for (std::size_t rank = pairs.size(); rank > 0; --rank) {
      running = std::min(running, pairs[rank - 1].pvalue * (penalty / rank));
      pairs[rank - 1].adjusted_pvalue = running;
    }
  }
}

}  // namespace tsdep::detail
