#include "hermite/moment_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "numerics/parallel.hpp"
#include "numerics/special.hpp"

namespace tsdep::detail {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Multiplies a power series in t by sum_w |c(w)| s^(w/2) t^w, keeping its length.
void multiply(std::vector<double>& series, const std::vector<double>& coefficients, double s) {
  check_interrupt();
  std::vector<double> product(series.size());
  for (std::size_t w = 0; w < coefficients.size(); ++w) {
    if (coefficients[w] == 0) continue;
    const double factor = std::abs(coefficients[w]) * std::pow(s, 0.5 * w);
    for (std::size_t k = w; k < series.size(); ++k) product[k] += factor * series[k - w];
  }
  series = std::move(product);
}

// How far the majorant's sum moves when every coefficient grows by its error.
double perturbation(const Coefficients& coefficients, View errors, const std::vector<double>& s) {
  double product = 1, change = 0;
  for (std::size_t j = 0; j < s.size(); ++j) {
    double sum = 0, slack = 0;
    for (std::size_t w = 0; w < coefficients[j].size(); ++w) {
      const double weight = std::pow(s[j], 0.5 * w);
      sum += std::abs(coefficients[j][w]) * weight;
      slack += errors[j] * weight;
    }
    change = change * (sum + slack) + product * slack;
    product *= sum;
  }
  return change;
}

template <class Tail>
std::optional<int> first_within(double tolerance, int first, int last, const Tail& tail) {
  for (int order = first; order <= last; ++order) {
    if (tail(order) <= tolerance) return order;
  }
  return std::nullopt;
}

}  // namespace

std::vector<double> off_diagonal_sums(const Matrix& correlation) {
  std::vector<double> sums(correlation.rows);
  for (std::size_t i = 0; i < correlation.rows; ++i) {
    for (std::size_t j = 0; j < correlation.cols; ++j) {
      if (i != j) sums[i] += std::abs(correlation(i, j));
    }
  }
  return sums;
}

// By Cauchy-Schwarz, |a_q| <= s^q sqrt(the number of ways in which J degrees sum to 2q), for the
// largest row sum s. The ratio of one such bound to the last falls with q.
double far_tail(const std::vector<double>& row_sums, int order) {
  const double s = *std::max_element(row_sums.begin(), row_sums.end());
  const double count = row_sums.size(), total = 2.0 * (order + 1);
  const double ratio =
      s * std::sqrt((total + count) * (total + count + 1) / ((total + 1) * (total + 2)));
  if (ratio >= 1) return kInfinity;
  const double log_ways = log_gamma(total + count) - log_gamma(total + 1) - log_gamma(count);
  return std::exp(log_ways / 2 + (order + 1) * std::log(s)) / (1 - ratio);
}

MomentBounds::MomentBounds(const Coefficients& coefficients, View errors,
                           const std::vector<double>& row_sums) {
  // No degree in a_q exceeds q, so the coefficients up to an order settle the terms up to it.
  const std::size_t order = coefficients.front().size() - 1;
  std::vector<double> majorant(2 * order + 1);
  majorant[0] = 1;
  for (std::size_t j = 0; j < coefficients.size(); ++j) {
    const std::vector<double>& row = coefficients[j];
    const auto first = std::find_if(row.begin(), row.end(), [](double c) { return c != 0; });
    ranks_.push_back(first == row.end() ? 0 : static_cast<int>(first - row.begin()));
    total_rank_ += ranks_.back();
    tau_ += row_sums[j];
    rank_factor_ *= std::pow(row_sums[j], 0.5 * ranks_.back());
    multiply(majorant, row, row_sums[j]);
  }
  majorant_tails_.resize(order + 1);
  for (std::size_t q = order; q-- > 0;) {
    const double tail = majorant_tails_[q + 1] + majorant[2 * q + 2];
    majorant_tails_[q] = std::isnan(tail) ? kInfinity : tail;
  }
  far_tail_ = far_tail(row_sums, static_cast<int>(order));
  const bool converges = *std::max_element(row_sums.begin(), row_sums.end()) < 1;
  quadrature_error_ = converges ? perturbation(coefficients, errors, row_sums) : kInfinity;
}

double MomentBounds::paper_term(int q) const {
  if (q < first_term()) return 0;
  return tau_ < 1 ? rank_factor_ * std::pow(tau_, q - 0.5 * total_rank_) : kInfinity;
}

double MomentBounds::paper_tail(int order) const {
  return tau_ < 1 ? paper_term(std::max(order + 1, first_term())) / (1 - tau_) : kInfinity;
}

std::optional<int> MomentBounds::paper_order(double tolerance) const {
  const int last = static_cast<int>(majorant_tails_.size()) - 1;
  return first_within(tolerance, first_term(), last, [&](int q) { return paper_tail(q); });
}

std::optional<int> MomentBounds::majorant_order(double tolerance) const {
  // Without a bound on the far tail, the majorant must be seen to stay small for as long again.
  const bool bounded = far_tail_ <= tolerance / 2;
  const int last = (static_cast<int>(majorant_tails_.size()) - 1) / (bounded ? 1 : 2);
  return first_within(tolerance / 2, first_term(), last, [&](int q) { return majorant_tails_[q]; });
}

}  // namespace tsdep::detail
