// The terms that a regression may take, read a block of rows at a time so that a long series is
// fetched once for all of them.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "numerics/buffer.hpp"
#include "series/observed.hpp"

namespace tsdep::detail {

// A series whose lags are terms. The target's averages and the trend are made as they are read.
struct TermSource {
  enum class Kind : std::uint8_t { stored, average, trend };

  // Keeps the series less its mean, with 0 in its gaps and at the lags up to `longest` before it.
  void store(View series, double mean, std::size_t longest);
  double* row(std::size_t t) { return values.data() + lead + t; }

  Kind kind = Kind::stored;
  std::size_t average = 0;  // which of them
  Buffer values;
  std::size_t lead = 0;
  std::vector<std::size_t> gaps;  // empty for the target and its averages
  double variance = 0;            // 0 for those too
};

struct Term {
  const TermSource* source;
  std::size_t lag;
  double penalty;
  double coefficient = 0;
};

// The sums of w x, w x^2 and v x.
struct TermSums {
  double plain = 0, squares = 0, products = 0;
};

class TermReader {
 public:
  static constexpr std::size_t kBlock = 2048;
  // Of the target's exponential averages.
  static constexpr std::array<double, RunningAverages::kCount> kSpans{4, 16, 64, 256};

  // Calls visit(first, count) for each block of the target. Each visit must read the same terms.
  template <class Visit>
  void for_each_block(View target, const Visit& visit) {
    target_ = target;
    for (first_ = 0; first_ < target.size(); first_ += kBlock) visit(first_, count());
  }

  // The term at the block's rows, with finite values after them up to a whole panel.
  const double* read(const Term& term);

  // For the block. The weights must be 0 after it, up to a whole panel.
  void add_sums(const std::vector<Term>& terms, const double* w, const double* v, TermSums* out);

 private:
  std::size_t count() const { return std::min(kBlock, target_.size() - first_); }

  View target_;
  std::size_t first_ = 0;
  // The first rows of the blocks that these hold.
  std::size_t averaged_ = SIZE_MAX, timed_ = SIZE_MAX;
  RunningAverages running_{};
  Buffer averages_, times_;
};

}  // namespace tsdep::detail
