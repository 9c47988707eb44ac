#include "series/scores.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// The recent size is an exponential average of past sizes, mixed with their mean over the whole
// sample so that a quiet stretch cannot bring it to 0.
constexpr double kDecay = 0.9;
constexpr double kWholeSampleShare = 0.1;
// Residuals have variance 1, so a gap this small is rounding.
constexpr double kTie = 1e-12;

std::vector<double> absolute(View values) {
  std::vector<double> sizes(values.size());
  std::transform(values.begin(), values.end(), sizes.begin(), [](double v) { return std::abs(v); });
  return sizes;
}

}  // namespace

std::vector<double> normal_scores(View values) {
  const std::size_t n = values.size();
  std::vector<std::pair<double, std::size_t>> sorted(n);
  for (std::size_t t = 0; t < n; ++t) sorted[t] = {values[t], t};
  std::sort(sorted.begin(), sorted.end());
  std::vector<double> scores(n);
  for (std::size_t first = 0, last = 0; first < n; first = last) {
    while (last < n && sorted[last].first - sorted[first].first <= kTie) ++last;
    const double score = normal_quantile((first + last + 1.0) / 2 / (n + 1.0));
    for (std::size_t i = first; i < last; ++i) scores[sorted[i].second] = score;
  }
  return scores;
}

std::size_t count_moves(View values) {
  std::vector<double> copy(values.begin(), values.end());
  const auto middle = copy.begin() + static_cast<std::ptrdiff_t>(copy.size() / 2);
  std::nth_element(copy.begin(), middle, copy.end());
  return copy.size() - std::count(copy.begin(), copy.end(), *middle);
}

std::vector<double> shock_scores(View residuals) {
  const double usual = sum(absolute(residuals)) / residuals.size();
  std::vector<double> shocks(residuals.size());
  double recent = usual;
  for (std::size_t t = 0; t < residuals.size(); ++t) {
    shocks[t] = residuals[t] / ((1 - kWholeSampleShare) * recent + kWholeSampleShare * usual);
    recent = kDecay * recent + (1 - kDecay) * std::abs(residuals[t]);
  }
  return normal_scores(shocks);
}

std::vector<double> size_scores(View residuals) { return normal_scores(absolute(residuals)); }

}  // namespace tsdep::detail
