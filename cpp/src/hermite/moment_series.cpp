#include "hermite/moment_series.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/parallel.hpp"

namespace tsdep::detail {
namespace {

// Drops the trailing zeros, and the degrees above `order`, which no term up to it can reach.
Coefficients trimmed(Coefficients coefficients, int order) {
  for (std::vector<double>& row : coefficients) {
    row.resize(std::min(row.size(), static_cast<std::size_t>(order) + 1));
    while (row.size() > 1 && row.back() == 0) row.pop_back();
  }
  return coefficients;
}

// [j][s]: the number of ways in which the degrees of variables j.. sum to s.
template <class Count>
std::vector<std::vector<Count>> count_blocks(const Coefficients& coefficients, int order) {
  const std::size_t totals = 2 * static_cast<std::size_t>(order) + 1;
  std::vector<std::vector<Count>> counts(coefficients.size() + 1, std::vector<Count>(totals));
  counts.back()[0] = 1;
  for (std::size_t j = coefficients.size(); j-- > 0;) {
    for (std::size_t rest = 0; rest < totals; ++rest) {
      const Count ways = counts[j + 1][rest];
      if (ways == 0) continue;
      const std::size_t end = std::min(totals, rest + coefficients[j].size());
      for (std::size_t total = rest; total < end; ++total) counts[j][total] += ways;
    }
  }
  return counts;
}

}  // namespace

std::vector<double> count_moments(const Coefficients& coefficients, int order) {
  const std::vector<double> by_total =
      count_blocks<double>(trimmed(coefficients, order), order).front();
  std::vector<double> cumulative;
  double sum = 0;
  for (std::size_t total = 0; total < by_total.size(); total += 2) {
    sum += by_total[total];
    cumulative.push_back(sum);
  }
  return cumulative;
}

MomentSeries::MomentSeries(Coefficients coefficients, Matrix correlation, int order)
    : coefficients_(trimmed(std::move(coefficients), order)),
      correlation_(std::move(correlation)),
      sizes_(count_blocks<std::size_t>(coefficients_, order)),
      capacity_(coefficients_.size() + 1),
      level_{1.0} {
  for (std::size_t j = coefficients_.size(); j-- > 0;) {
    capacity_[j] = capacity_[j + 1] + coefficients_[j].size() - 1;
  }
  for (int degree = 0; degree <= order; ++degree) roots_.push_back(std::sqrt(degree));
}

double MomentSeries::next_term() {
  if (std::exchange(started_, true)) raise_level();
  return contract({0, total_}, level_.data());
}

std::size_t MomentSeries::least_degree(Block block) const {
  return block.total - std::min(block.total, capacity_[block.variable + 1]);
}

std::size_t MomentSeries::most_degree(Block block) const {
  return std::min(block.total, coefficients_[block.variable].size() - 1);
}

// The pivot is the first variable with a positive degree. Degrees that start with zeros come
// first in lexicographic order, so every pivot's block starts where the level does.
void MomentSeries::raise_level() {
  total_ += 2;
  std::vector<double> raised(size({0, total_}));
  for (std::size_t pivot = 0; pivot + 1 < coefficients_.size(); ++pivot) {
    check_interrupt();
    const double* below = level_.data();
    double* moments = raised.data() + size({pivot + 1, total_});
    const std::size_t last = std::min(most_degree({pivot, total_}), total_ - 1);
    for (std::size_t degree = 1; degree <= last; ++degree) {
      const Block rest{pivot + 1, total_ - degree};
      if (size(rest) > 0) add_links(pivot, 1 / roots_[degree], rest, below, moments);
      moments += size(rest);
      below += size({rest.variable, rest.total - 1});
    }
  }
  level_ = std::move(raised);
}

// Adds the pivot's link with each variable of the block. `below` is the block with one degree less.
void MomentSeries::add_links(std::size_t pivot, double weight, Block block, const double* below,
                             double* moments) const {
  const std::size_t next = block.variable + 1;
  const double link = weight * correlation_(pivot, block.variable);
  if (next == coefficients_.size()) {
    *moments += link * roots_[block.total] * *below;
    return;
  }
  for (std::size_t degree = least_degree(block); degree <= most_degree(block); ++degree) {
    const Block rest{next, block.total - degree};
    const std::size_t count = size(rest);
    if (degree > 0) {
      const double factor = link * roots_[degree];
      for (std::size_t i = 0; i < count; ++i) moments[i] += factor * below[i];
      below += count;
    }
    if (rest.total > 0) add_links(pivot, weight, rest, below, moments);
    moments += count;
  }
}

double MomentSeries::contract(Block block, const double* moments) const {
  if (block.total > capacity_[block.variable]) return 0;
  const std::vector<double>& row = coefficients_[block.variable];
  if (block.variable + 1 == coefficients_.size()) return row[block.total] * *moments;
  double sum = 0;
  for (std::size_t degree = least_degree(block); degree <= most_degree(block); ++degree) {
    const Block rest{block.variable + 1, block.total - degree};
    if (row[degree] != 0) sum += row[degree] * contract(rest, moments);
    moments += size(rest);
  }
  return sum;
}

}  // namespace tsdep::detail
