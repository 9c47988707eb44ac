#include "analysis/lag_range.hpp"

#include <algorithm>
#include <cmath>

#include "independence/lag_sum.hpp"
#include "numerics/fft.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"
#include "spectral/bandwidth.hpp"

namespace tsdep::detail {
namespace {

// Set on the cross-correlogram of two series whose log volatility is one fractional noise, d = 0.4.
constexpr double kWindowShare = 0.35;

}  // namespace

std::size_t shared_count(const Streams& x, const Streams& y) {
  if (x.activity.empty() || y.activity.empty()) return std::min(x.count, y.count);
  return vectorized([a = x.activity.data(), b = y.activity.data(), n = x.activity.size()] {
    std::size_t count = 0;
    for (std::size_t t = 0; t < n; ++t) count += a[t] * b[t] > 0 ? 1 : 0;
    return count;
  });
}

std::size_t checked_count(const Side& x, const Side& y) {
  const std::size_t count = shared_count(x.streams, y.streams);
  require(count >= kFewestShared, x.name, " and ", y.name, " move at only ", count,
          " of the same times, and at least ", kFewestShared, " are needed; check their dates");
  return count;
}

LagRange::LagRange(std::size_t shared_rows, std::size_t length, std::optional<int> given_max_lag)
    : count(shared_rows) {
  const std::size_t usual = choose_max_lag(std::nullopt, count);
  // The first rows may not count, and are made up for.
  const std::size_t rows = 8 * count > 7 * length ? length : count;
  max_lag =
      given_max_lag ? choose_max_lag(given_max_lag, length) : std::max((rows + 7) / 8, usual - 1);
  bandwidth = std::min(usual, max_lag + 1);
}

std::pair<int, int> lags_up_to(std::size_t last, Direction direction) {
  const int reach = static_cast<int>(last);
  return {direction == Direction::y_leads ? 1 : -reach,
          direction == Direction::x_leads ? -1 : reach};
}

LagShares::LagShares(std::size_t max_lag)
    : handicaps_(std::max<std::size_t>(max_lag, 2) + 1), totals_(handicaps_.size()) {
  double total = 0;
  for (std::size_t lag = 0; lag < handicaps_.size(); ++lag) {
    const double distance = 2.0 + lag;
    handicaps_[lag] = 1 / (distance * std::sqrt(distance));
    totals_[lag] = total += handicaps_[lag];
  }
  log_each(handicaps_.data(), handicaps_.data(), handicaps_.size());
  for (double& handicap : handicaps_) handicap *= 2;
}

double LagShares::total(std::size_t last, Direction direction) const {
  const double one_side = totals_[last] - totals_[0];
  return direction == Direction::both ? totals_[0] + 2 * one_side : one_side;
}

LagWindow::LagWindow(std::size_t bandwidth, std::size_t length) {
  const double width = bandwidth, padded = fast_length(length);
  for (std::size_t lag = 0; lag < bandwidth; ++lag) {
    weights.push_back(square(kernel_weight(Kernel::bartlett, lag / width)));
    factor_weights.push_back((lag == 0 ? 1 : 0) + kWindowShare * (1 - lag / width));
  }
  for (std::size_t i = 0; i < std::min(laws.size(), bandwidth); ++i) {
    const auto [first, last] =
        lags_up_to(bandwidth - 1, i == 0 ? Direction::both : Direction::y_leads);
    std::vector<ChiSquareMixture::Term> terms;
    for (int lag = first; lag <= last; ++lag) terms.push_back({weights[std::abs(lag)], 1});
    laws[i].lags = ChiSquareMixture(terms);
    laws[i].of_one_feature =
        laws[i].lags.times(ChiSquareMixture(std::vector<ChiSquareMixture::Term>{{1, 1}}));
  }
  factor_gains.resize(std::min<double>(padded / 2 + 1, 4 * padded / width));
  for (std::size_t j = 1; j < factor_gains.size(); ++j) {
    const double angle = kPi * j / padded;
    factor_gains[j] =
        square(1 + kWindowShare * square(std::sin(width * angle) / std::sin(angle)) / width);
  }
}

}  // namespace tsdep::detail
