#include "series/observed.hpp"

#include <algorithm>

#include "numerics/simd.hpp"

namespace tsdep::detail {
namespace {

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

}  // namespace

Values observed_values(View x) {
  Values kept(x.begin(), x.end());
  kept.erase(std::remove_if(kept.begin(), kept.end(), [](double v) { return std::isnan(v); }),
             kept.end());
  return kept;
}

Values zero_filled(View x) {
  Values filled(x.begin(), x.end());
  for (double& value : filled) value = is_observed(value) ? value : 0;
  return filled;
}

Values sizes_of(View x) {
  Values sizes(x.begin(), x.end());
  for (double& value : sizes) value = std::abs(value);
  return sizes;
}

Spread spread_of(View x) {
  const auto [count, total] = observed_sum(x, [](const auto& v) TSDEP_INLINED { return v; });
  if (count == 0) return {};
  const double mean = total / count;
  const auto squared = [=](const auto& v) TSDEP_INLINED { return (v - mean) * (v - mean); };
  return {static_cast<std::size_t>(count), mean, observed_sum(x, squared).second / count};
}

Spread rescale(Values& x) {
  const Spread spread = spread_of(x);
  const double scale = spread.variance > 0 ? 1 / std::sqrt(spread.variance) : 0;
  for (double& value : x) value = (value - spread.mean) * scale;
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
  Values order = observed_values(x);
  if (order.size() < 8) return;
  const auto low = order.begin() + 1 + static_cast<std::ptrdiff_t>(order.size() / 100);
  const auto high = order.end() - 1 - (low - order.begin());
  std::nth_element(order.begin(), low, order.end());
  std::nth_element(low + 1, high, order.end());
  const double width = *high - *low;
  if (width > 0) clip(x, *low - width, *high + width);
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

}  // namespace tsdep::detail
