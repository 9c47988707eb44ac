#include "series/checks.hpp"

#include <algorithm>
#include <limits>

#include "numerics/parallel.hpp"
#include "numerics/require.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// Long passes go piece by piece, so that the second look at a piece finds it in the cache.
constexpr std::size_t kPiece = 2048;
constexpr std::size_t kTask = 64 * kPiece;

bool takes_few_values(View x) {
  constexpr std::size_t kFew = 24;
  std::vector<double> seen;
  for (const double value : x) {
    if (std::find(seen.begin(), seen.end(), value) == seen.end()) seen.push_back(value);
    if (seen.size() > std::min(kFew, x.size() / 2)) return false;
  }
  return true;
}

// Rounding in a difference of larger numbers leaves a wider range, but only a few distinct values.
bool constant_up_to_rounding(View x, Range range) {
  const double size = std::max(std::abs(range.min), std::abs(range.max));
  const double spread = range.max - range.min;
  if (spread <= 8 * std::numeric_limits<double>::epsilon() * size) return true;
  const bool whole = range.min == std::floor(range.min) && range.max == std::floor(range.max);
  return !whole && spread <= 1e-10 * size && takes_few_values(x);
}

void shift_and_scale(const double* in, double* out, std::size_t size, double shift, double scale) {
  vectorized([=] {
    for (std::size_t t = 0; t < size; ++t) out[t] = (in[t] - shift) * scale;
  });
}

// The function's value on each stretch of x, in order.
template <class Function>
auto by_tasks(View x, const Function& function) {
  std::vector<decltype(function(x))> parts((x.size() + kTask - 1) / kTask);
  parallel_ranges(x.size(), kTask, [&](std::size_t first, std::size_t last) {
    parts[first / kTask] = function(x.slice(first, last - first));
  });
  return parts;
}

// NaN unless every value is finite.
Range range_of(View x) {
  Range range{x[0], x[0]};
  const double poison = vectorized([&](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    Pack low = simd.broadcast(x[0]), high = low,
         zeros{};  // a sum of x * 0 is NaN unless all is finite
    std::size_t t = 0;
    for (; t + 2 * simd.kLanes <= x.size(); t += 2 * simd.kLanes) {
      const Pack a = simd.load(x.data() + t), b = simd.load(x.data() + t + simd.kLanes);
      low = pack_min(pack_min(a, b), low);
      high = pack_max(pack_max(a, b), high);
      zeros += a * 0.0 + b * 0.0;
    }
    double total = lane_sum(zeros);
    range = {lane_min(low), lane_max(high)};
    for (; t < x.size(); ++t) {
      range = {std::min(range.min, x[t]), std::max(range.max, x[t])};
      total += x[t] * 0.0;
    }
    return total;
  });
  return poison == 0 ? range : Range{NAN, NAN};
}

[[noreturn]] void refuse_first_bad_value(View x, const std::string& name) {
  const double* bad = std::find_if(x.begin(), x.end(), [](double v) { return !std::isfinite(v); });
  refuse(name, " has ", std::isnan(*bad) ? "a missing value (NaN)" : "an infinite value",
         " at position ", bad - x.begin(), "; remove or replace it");
}

struct Moments {
  double count = 0, mean = 0, squares = 0;

  void add(const Moments& other) {
    const double gap = other.mean - mean, share = other.count / (count + other.count);
    squares += other.squares + gap * gap * count * share;
    mean += gap * share;
    count += other.count;
  }
};

// Of (x - origin) * unit. Each piece is centred on its own mean, so the variance never comes from a
// difference of large sums.
Moments moments_of(View x, double origin, double unit) {
  Moments whole;
  double piece[kPiece];
  for (std::size_t first = 0; first < x.size(); first += kPiece) {
    const std::size_t count = std::min(kPiece, x.size() - first);
    shift_and_scale(x.data() + first, piece, count, origin, unit);
    const double mean = sum({piece, count}) / count;
    shift_and_scale(piece, piece, count, mean, 1);
    whole.add({static_cast<double>(count), mean, dot(piece, piece, count)});
  }
  return whole;
}

}  // namespace

void require_length(View x, const std::string& name, std::size_t least) {
  require(x.size() >= least, name, " is too short: it has ", x.size(),
          " observations, and at least ", least, " are needed");
  require(x.size() <= kMaxLength, name, " has ", x.size(), " observations, over the limit of ",
          kMaxLength, "; split or thin it");
}

void require_same_length(View x, View y, const std::string& x_name, const std::string& y_name) {
  require(x.size() == y.size(), x_name, " has length ", x.size(), " but ", y_name, " has length ",
          y.size(), "; give series of the same length, observed at the same times");
}

Range finite_range(View x, const std::string& name) {
  if (x.empty()) return {};
  const std::vector<Range> parts = by_tasks(x, range_of);
  Range range = parts[0];
  for (const Range& part : parts) {
    if (std::isnan(part.min)) refuse_first_bad_value(x, name);
    range = {std::min(range.min, part.min), std::max(range.max, part.max)};
  }
  return range;
}

Range require_variation(View x, const std::string& name) {
  const Range range = finite_range(x, name);
  require(!constant_up_to_rounding(x, range), name, " is constant",
          range.min == range.max ? "" : " up to rounding", " (all values are ", range.min,
          "); use a series that varies");
  return range;
}

Scaling standardize(View x, const std::string& name, double* out) {
  const Range range = require_variation(x, name);
  const double middle = range.min / 2 + range.max / 2;
  const double half_width = range.max / 2 - range.min / 2;
  require(half_width > 1e-300, name, " varies by only ", 2 * half_width,
          ", too little for double precision; multiply it by a large constant");
  // A power of two scales exactly.
  const double unit = std::ldexp(1.0, -std::min(std::ilogb(half_width), 1000));
  const double origin = std::abs(middle) > 4 * half_width || half_width > 1e300 ? middle : 0;
  const auto parts = by_tasks(x, [=](View part) { return moments_of(part, origin, unit); });
  Moments whole;
  for (const Moments& part : parts) whole.add(part);
  const double mean = whole.mean, sd = std::sqrt(whole.squares / x.size());
  parallel_ranges(x.size(), kTask, [&](std::size_t first, std::size_t last) {
    vectorized([=, in = x.data(), scale = 1 / sd] {
      for (std::size_t t = first; t < last; ++t) out[t] = ((in[t] - origin) * unit - mean) * scale;
    });
  });
  return {origin + mean / unit, sd / unit};
}

double roughness(View standardized) {
  const double* x = standardized.data();
  const std::size_t n = standardized.size();
  const auto with_next = [](View part) { return dot(part.data(), part.data() + 1, part.size()); };
  const double products = sum(by_tasks(standardized.slice(0, n - 1), with_next));
  return n - products - (x[0] * x[0] + x[n - 1] * x[n - 1]) / 2;
}

double wandering_limit(std::size_t n) { return std::min(0.12 * n + 3, 12 + 0.5 * std::sqrt(n)); }

bool warn_if_nonstationary(View standardized, const std::string& name, Warnings& warnings) {
  if (roughness(standardized) >= wandering_limit(standardized.size())) return false;
  warnings.push_back({WarningKind::nonstationarity,
                      name + " looks nonstationary: it wanders or trends, as prices and levels "
                             "do. Difference it first (for prices, take log returns)."});
  return true;
}

}  // namespace tsdep::detail

bool tsdep::has_nan(View values) {
  if (!std::isnan(detail::sum(detail::by_tasks(values, detail::sum)))) return false;
  return std::any_of(values.begin(), values.end(), [](double value) { return std::isnan(value); });
}
