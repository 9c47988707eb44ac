#include "screen/adjust.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <tuple>
#include <utility>

#include "numerics/buffer.hpp"
#include "numerics/parallel.hpp"
#include "numerics/special.hpp"

namespace tsdep::detail {
namespace {

bool comes_first(const ScreenedPair& a, const ScreenedPair& b) {
  return std::tie(a.pvalue, a.logpvalue, b.statistic, a.x, a.y) <
         std::tie(b.pvalue, b.logpvalue, a.statistic, b.x, b.y);
}

// Deals a bucket once more, inside the cache, into about as many parts as it has pairs.
void sort_bucket(ScreenedPair* pairs, std::size_t count, double low, double width) {
  constexpr std::size_t kMostDealt = 1 << 16;
  const auto in_order = [](const ScreenedPair& a, const ScreenedPair& b) {
    return comes_first(a, b);
  };
  if (count < 2 || count > kMostDealt) {
    std::sort(pairs, pairs + count, in_order);
    return;
  }
  const std::vector<ScreenedPair> dealt(pairs, pairs + count);
  const std::size_t parts = 2 * count;
  const auto part_of = [=, density = parts / std::max(width, 1e-300)](const ScreenedPair& pair) {
    return static_cast<std::ptrdiff_t>(std::clamp((pair.pvalue - low) * density, 0.0, parts - 1.0));
  };
  std::vector<std::uint32_t> starts(parts + 2);
  for (const ScreenedPair& pair : dealt) ++starts[part_of(pair) + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (const ScreenedPair& pair : dealt) pairs[starts[part_of(pair) + 1]++] = pair;
  for (std::size_t i = 1; i < count; ++i) {
    if (pairs[i - 1].pvalue < pairs[i].pvalue) continue;
    const std::ptrdiff_t part = part_of(pairs[i]);
    std::sort(pairs + starts[part], pairs + starts[part + 1], in_order);
    i = starts[part + 1] - 1;
  }
}

}  // namespace

// Most p-values are uniform, so they are dealt into buckets of equal width, which are then sorted.
// Each lot of pieces has its own place in every bucket, so the threads share all of it.
std::vector<ScreenedPair> sorted_by_pvalue(std::vector<std::vector<ScreenedPair>> pieces,
                                           double largest) {
  constexpr std::size_t kLots = 8, kMostBuckets = 1024;
  std::size_t total = 0;
  for (const auto& piece : pieces) total += piece.size();
  const std::size_t buckets = std::min(total / 1024 + 1, kMostBuckets);
  const auto bucket_of = [=](const ScreenedPair& pair) {
    return static_cast<std::ptrdiff_t>(std::min(pair.pvalue / largest * buckets, buckets - 1.0));
  };
  std::vector<std::vector<std::size_t>> places(kLots, std::vector<std::size_t>(buckets));
  std::vector<ScreenedPair> sorted;
  parallel_for(kLots + 1, [&](std::size_t task) {
    if (task == 0) {
      sorted = with_huge_pages<ScreenedPair>(total);
      return;
    }
    for (std::size_t i = task - 1; i < pieces.size(); i += kLots) {
      for (const ScreenedPair& pair : pieces[i]) ++places[task - 1][bucket_of(pair)];
    }
  });
  std::vector<std::size_t> starts(buckets + 1);
  for (std::size_t b = 0; b < buckets; ++b) {
    starts[b + 1] = starts[b];
    for (auto& place : places) {
      const std::size_t count = std::exchange(place[b], starts[b + 1]);
      starts[b + 1] += count;
    }
  }
  parallel_for(kLots, [&](std::size_t lot) {
    for (std::size_t i = lot; i < pieces.size(); i += kLots) {
      for (const ScreenedPair& pair : pieces[i]) {
        ScreenedPair* place = &sorted[places[lot][bucket_of(pair)]++];
        __builtin_prefetch(place + 2, 1);
        *place = pair;
      }
      pieces[i] = std::vector<ScreenedPair>();
    }
  });
  parallel_for(buckets, [&](std::size_t b) {
    sort_bucket(sorted.data() + starts[b], starts[b + 1] - starts[b], largest * b / buckets,
                largest / buckets);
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
