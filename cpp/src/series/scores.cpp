#include "series/scores.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>

#include "numerics/buffer.hpp"
#include "numerics/cache.hpp"
#include "numerics/simd.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// The values have variance 1, so a gap this small is rounding.
constexpr double kTie = 1e-12;
constexpr std::size_t kMostCachedQuantiles = 1 << 22;

auto& quantile_tables = *new Cache<std::size_t, Values>(16, kMostCachedQuantiles);

// An increasing map of the values onto 32 bits, along a squashed axis that spreads them well.
class Keys {
 public:
  explicit Keys(View values)
      : spread_(spread_of(values)), unit_(std::sqrt(spread_.variance) + 1e-300) {}

  std::size_t count() const { return spread_.count; }

  // Calls visit(row, key) for each value that is there.
  template <class Visit>
  void for_each(View values, const Visit& visit) const {
    constexpr std::size_t kPiece = 256;
    double places[kPiece];
    for (std::size_t first = 0; first < values.size(); first += kPiece) {
      const std::size_t size = std::min(kPiece, values.size() - first);
      vectorized(
          [=, x = values.data() + first, out = &places[0], mean = spread_.mean, unit = unit_] {
            constexpr double kHalf = 0x7fffffff;
            for (std::size_t t = 0; t < size; ++t)
              out[t] = kHalf + kHalf * (x[t] - mean) / (unit + std::abs(x[t] - mean));
          });
      for (std::size_t t = 0; t < size; ++t) {
        if (is_observed(places[t]))
          visit(first + t, static_cast<std::uint32_t>(static_cast<std::int64_t>(places[t])));
      }
    }
  }

 private:
  Spread spread_;
  double unit_;
};

struct Entry {
  double value;
  std::uint32_t row, key;
};

// Deals entries whose keys share their first bits into twice as many parts as they are, which
// leaves little for the sort to do.
void sort_bucket(Entry* entries, std::size_t count, unsigned shared_bits, std::vector<Entry>& dealt,
                 std::vector<std::uint32_t>& starts) {
  const auto in_order = [](const Entry& one, const Entry& other) {
    return one.value < other.value;
  };
  constexpr std::size_t kMostDealt = 1 << 16;
  if (count > kMostDealt) {
    if (!std::is_sorted(entries, entries + count, in_order))
      std::sort(entries, entries + count, in_order);
    return;
  }
  const auto part_of = [=](const Entry& entry) {
    return std::uint64_t{static_cast<std::uint32_t>(entry.key << shared_bits)} * count >> 31;
  };
  dealt.assign(entries, entries + count);
  starts.assign(2 * count + 2, 0);
  for (const Entry& entry : dealt) ++starts[part_of(entry) + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (const Entry& entry : dealt) entries[starts[part_of(entry) + 1]++] = entry;
  for (std::size_t i = 1; i < count; ++i) {
    if (entries[i - 1].value <= entries[i].value) continue;
    const std::size_t part = part_of(entries[i]), first = starts[part], last = starts[part + 1];
    if (last - first == 2) {
      std::swap(entries[i - 1], entries[i]);
      continue;
    }
    std::sort(entries + first, entries + last, in_order);
    i = last - 1;
  }
}

// First into buckets that fit in the cache.
std::vector<Entry> sorted_entries(View values) {
  const Keys keys(values);
  unsigned bits = 0;
  while (keys.count() >> bits > 4096) ++bits;
  const auto bucket_of = [=](std::uint32_t key) { return std::uint64_t{key} >> (32 - bits); };
  std::vector<std::size_t> starts((std::size_t{1} << bits) + 2);
  if (bits > 0)
    keys.for_each(values, [&](std::size_t, std::uint32_t key) { ++starts[bucket_of(key) + 2]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Entry> entries = with_huge_pages<Entry>(keys.count()), dealt;
  keys.for_each(values, [&](std::size_t row, std::uint32_t key) {
    Entry* place = &entries[starts[bucket_of(key) + 1]++];
    __builtin_prefetch(place + 8, 1);
    *place = {values[row], static_cast<std::uint32_t>(row), key};
  });
  std::vector<std::uint32_t> parts;
  for (std::size_t b = 0; b + 2 < starts.size(); ++b) {
    sort_bucket(entries.data() + starts[b], starts[b + 1] - starts[b], bits, dealt, parts);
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

// Mean ranks are multiples of 1/2, so their quantiles come from one table, of the lower half.
// `index` maps twice a rank to a multiple of 1 / steps.
template <class Index>
Values look_up_quantiles(View ranks, const Index& index) {
  const std::size_t half = spread_of(ranks).count + 1;
  const auto steps = static_cast<std::int64_t>(2 * half);
  const auto make = [half] {
    auto table = std::make_shared<Values>(with_huge_pages<double>(half + 1));
    for (std::size_t i = 1; i < half; ++i)
      (*table)[i] = -normal_quantile(static_cast<double>(i) / (2 * half));
    return table;
  };
  const auto table = quantile_tables.get(half, make, half);
  Values scores(ranks.begin(), ranks.end());
  // The table is read in no order, so a batch's entries are fetched before they are used.
  constexpr std::size_t kBatch = 64;
  for (std::size_t first = 0; first < scores.size(); first += kBatch) {
    const std::size_t size = std::min(kBatch, scores.size() - first);
    double* batch = &scores[first];
    const double* entries[kBatch];
    for (std::size_t t = 0; t < size; ++t) {
      entries[t] = &batch[t];
      if (!is_observed(batch[t])) continue;
      const std::int64_t place =
          index(static_cast<std::int64_t>(batch[t] * steps + 0.5), steps);  // NOLINT(*-roundings)
      entries[t] = table->data() + std::min(place, steps - place);
      __builtin_prefetch(entries[t]);
      batch[t] = static_cast<double>(2 * place - steps);
    }
    for (std::size_t t = 0; t < size; ++t) batch[t] = std::copysign(*entries[t], batch[t]);
  }
  return scores;
}

}  // namespace

Values uniform_ranks(View values) {
  const std::vector<Entry> sorted = sorted_entries(values);
  Values ranks = with_huge_pages<double>(values.size(), NAN);
  const double scale = 0.5 / (sorted.size() + 1.0);
  for_each_tie(sorted, [&](std::size_t first, std::size_t last) {
    __builtin_prefetch(&ranks[sorted[std::min(first + 24, sorted.size() - 1)].row], 1);
    for (std::size_t i = first; i < last; ++i)
      ranks[sorted[i].row] = static_cast<std::int64_t>(first + last + 1) * scale;
  });
  return ranks;
}

Values normal_scores_of_ranks(View ranks) {
  return look_up_quantiles(ranks, [](std::int64_t twice, std::int64_t) { return twice; });
}

Values size_scores_of_ranks(View ranks) {
  return look_up_quantiles(ranks, [](std::int64_t twice, std::int64_t steps) {
    return std::abs(2 * twice - steps) + 1;
  });
}

bool has_common_value(View values, double share) {
  // A histogram settles it for most series. Tied values may lie on both sides of an edge.
  const Keys keys(values);
  std::array<std::size_t, 257> counts{};
  keys.for_each(values, [&](std::size_t, std::uint32_t key) { ++counts[key >> 24]; });
  std::size_t most = 0;
  for (std::size_t i = 1; i < counts.size(); ++i) most = std::max(most, counts[i - 1] + counts[i]);
  if (most + 1 < share * keys.count()) return false;
  most = 0;
  for_each_tie(sorted_entries(values),
               [&](std::size_t first, std::size_t last) { most = std::max(most, last - first); });
  return most > 0 && static_cast<double>(most) / keys.count() >= share;
}

double chance_of_tie(View values) {
  const std::vector<Entry> sorted = sorted_entries(values);
  double chance = 0;
  for_each_tie(sorted, [&](std::size_t first, std::size_t last) {
    chance += square(static_cast<double>(last - first) / sorted.size());
  });
  return chance;
}

}  // namespace tsdep::detail
