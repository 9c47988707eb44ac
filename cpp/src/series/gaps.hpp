// Where a series is observed. NaN marks a missing value, and one inside the series is a gap.
#pragma once

#include <algorithm>
#include <cstdint>

#include "numerics/archive.hpp"

namespace tsdep::detail {

// The rows at which one series, or both of two, are observed.
struct ObservedRows {
  std::size_t first = 0;
  std::size_t last = 0;  // one past the end
  std::vector<std::size_t> gaps;

  static ObservedRows of(View column);
  ObservedRows shared_with(const ObservedRows& other) const;
  std::size_t count() const { return last - first - gaps.size(); }
  // These rows of the column, copied to `scratch` only if there are gaps.
  View select(View column, std::vector<double>& scratch) const;
  // Later starts come first, then earlier ends.
  bool operator<(const ObservedRows& other) const;
};

// The same as bits, for counting the rows that many pairs share.
class RowSet {
 public:
  RowSet() = default;  // every row
  explicit RowSet(View column);

  bool is_whole() const { return bits_.empty(); }
  // Of n rows.
  std::size_t count(std::size_t n) const { return is_whole() ? n : count_; }
  std::size_t shared_count(const RowSet& other, std::size_t n) const {
    return is_whole() || other.is_whole() ? std::min(count(n), other.count(n)) : common_bits(other);
  }

  void serialize(Archive& archive) {
    auto& [a, b] = *this;
    archive(a, b);
  }

 private:
  std::size_t common_bits(const RowSet& other) const;

  std::vector<std::uint64_t> bits_;
  std::size_t count_ = 0;
};

// Why a series with these gaps is refused, and the mend.
std::string gap_refusal(const std::string& name, std::size_t count, std::size_t first_position);

}  // namespace tsdep::detail
