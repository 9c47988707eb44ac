#include "series/observed.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// The second look at a piece finds it in the cache.
constexpr std::size_t kPiece = 4096;

// The count of the values that are there, and the sum of a function of them.
template <class Function>
std::pair<double, double> observed_sum(View x, const Function& function) {
  return vectorized([=](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    Pack count{}, total{};
    const auto add = [&](const Pack& values) TSDEP_INLINED {
      count += values >= simd.broadcast(-HUGE_VAL) ? simd.broadcast(1) : Pack{};
      total += values >= simd.broadcast(-HUGE_VAL) ? function(values) : Pack{};
    };
    std::size_t t = 0;
    for (; t + simd.kLanes <= x.size(); t += simd.kLanes) add(simd.load(x.data() + t));
    Pack rest = simd.broadcast(NAN);
    for (; t < x.size(); ++t) rest[t % simd.kLanes] = x[t];
    add(rest);
    return std::pair(lane_sum(count), lane_sum(total));
  });
}

Spread spread_of_piece(View x) {
  const auto [count, total] = observed_sum(x, [](const auto& v) TSDEP_INLINED { return v; });
  if (count == 0) return {};
  const double mean = total / count;
  const auto squared = [=](const auto& v) TSDEP_INLINED { return (v - mean) * (v - mean); };
  return {static_cast<std::size_t>(count), mean, observed_sum(x, squared).second / count};
}

// The value with `rank` others before it. A sample says which values are too far in to matter.
template <class Before>
double value_near_an_end(View x, std::size_t rank, const Before& before) {
  Values kept;
  const std::size_t stride = x.size() / 1024 * 2 + 15;
  for (std::size_t t = 0; t < x.size(); t += stride) {
    if (is_observed(x[t])) kept.push_back(x[t]);
  }
  const std::size_t place = 2 * rank / stride + 4;
  if (place < kept.size()) {
    std::nth_element(kept.data(), kept.data() + place, kept.data() + kept.size(), before);
    const double bound = kept[place];
    kept.clear();
    for (const double value : x) {
      if (before(value, bound)) kept.push_back(value);
    }
  } else {
    kept.clear();
  }
  if (kept.size() <= rank) kept = observed_values(x);
  std::nth_element(kept.data(), kept.data() + rank, kept.data() + kept.size(), before);
  return kept[rank];
}

}  // namespace

Values observed_values(View x) {
  Values kept(x.begin(), x.end());
  if (!has_nan(x)) return kept;
  kept.erase(std::remove_if(kept.begin(), kept.end(), [](double v) { return std::isnan(v); }),
             kept.end());
  return kept;
}

Values zero_filled(View x) {
  Values filled(x.begin(), x.end());
  for (double& value : filled) value = is_observed(value) ? value : 0;
  return filled;
}

std::vector<std::size_t> gaps_of(View x) {
  std::vector<std::size_t> gaps;
  constexpr std::size_t kStretch = 256;
  for (std::size_t first = 0; first < x.size(); first += kStretch) {
    const std::size_t last = std::min(x.size(), first + kStretch);
    if (is_observed(sum(x.slice(first, last - first)))) continue;
    for (std::size_t t = first; t < last; ++t) {
      if (!is_observed(x[t])) gaps.push_back(t);
    }
  }
  return gaps;
}

Values sizes_of(View x) {
  Values sizes(x.begin(), x.end());
  for (double& value : sizes) value = std::abs(value);
  return sizes;
}

Spread spread_of(View x) {
  Spread whole = spread_of_piece(x.slice(0, std::min(kPiece, x.size())));
  for (std::size_t first = kPiece; first < x.size(); first += kPiece) {
    const Spread part = spread_of_piece(x.slice(first, std::min(kPiece, x.size() - first)));
    if (part.count == 0) continue;
    whole.count += part.count;
    const double share = static_cast<double>(part.count) / whole.count,
                 gap = part.mean - whole.mean;
    whole.mean += share * gap;
    whole.variance = (1 - share) * (whole.variance + share * gap * gap) + share * part.variance;
  }
  return whole;
}

void rescale(Values& x, const Spread& spread) {
  vectorized([values = x.data(), n = x.size(), mean = spread.mean,
              scale = spread.variance > 0 ? 1 / std::sqrt(spread.variance) : 0] {
    for (std::size_t t = 0; t < n; ++t) values[t] = (values[t] - mean) * scale;
  });
}

Spread rescale(Values& x) {
  const Spread spread = spread_of(x);
  rescale(x, spread);
  return spread;
}

double mean_size(View x) {
  const auto [count, total] =
      observed_sum(x, [](const auto& v) TSDEP_INLINED { return pack_abs(v); });
  return count > 0 ? total / count : 0;
}

void clip(Values& x, double low, double high) {
  for (double& value : x) {
    const double raised = value < low ? low : value;
    value = raised > high ? high : raised;
  }
}

void clip_gross_errors(Values& x) {
  const std::size_t count = spread_of(x).count;
  if (count < 8) return;
  const double low = value_near_an_end(x, 1 + count / 100, std::less<>());
  const double high = value_near_an_end(x, 1 + count / 100, std::greater<>()), width = high - low;
  if (width > 0) clip(x, low - width, high + width);
}

Values block_means(View x, std::size_t block) {
  Values means(x.size() / block);
  for (std::size_t i = 0; i < means.size(); ++i) {
    const Spread spread = spread_of(x.slice(i * block, block));
    means[i] = spread.count > 0 ? spread.mean : NAN;
  }
  return means;
}

Values exponential_average(View x, double rate, double start) {
  Values average(x.size());
  for (std::size_t t = 0; t < x.size(); ++t) {
    if (is_observed(x[t])) start = (1 - rate) * start + rate * x[t];
    average[t] = start;
  }
  return average;
}

void RunningAverages::advance(View x, double* out, std::size_t stride) {
  values = vectorized([=, rate = rates, start = values] {
    std::array<double, kCount> now = start;
    for (std::size_t t = 0; t < x.size(); ++t) {
      const double value = x[t];
      for (std::size_t k = 0; k < kCount; ++k) out[k * stride + t] = now[k];
      if (!is_observed(value)) continue;
      for (std::size_t k = 0; k < kCount; ++k) now[k] = (1 - rate[k]) * now[k] + rate[k] * value;
    }
    return now;
  });
}

}  // namespace tsdep::detail
