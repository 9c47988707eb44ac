#include "series/gaps.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "numerics/simd.hpp"

namespace tsdep::detail {

ObservedRows ObservedRows::of(View column) {
  ObservedRows rows{0, column.size(), {}};
  if (!has_nan(column)) return rows;
  while (rows.first < rows.last && std::isnan(column[rows.first])) ++rows.first;
  while (rows.first < rows.last && std::isnan(column[rows.last - 1])) --rows.last;
  for (std::size_t t = rows.first; t < rows.last; ++t) {
    if (std::isnan(column[t])) rows.gaps.push_back(t);
  }
  return rows;
}

ObservedRows ObservedRows::shared_with(const ObservedRows& other) const {
  ObservedRows shared{std::max(first, other.first), std::min(last, other.last), {}};
  if (shared.first >= shared.last) return {};
  std::vector<std::size_t>& both = shared.gaps;
  std::set_union(gaps.begin(), gaps.end(), other.gaps.begin(), other.gaps.end(),
                 std::back_inserter(both));
  both.erase(std::lower_bound(both.begin(), both.end(), shared.last), both.end());
  both.erase(both.begin(), std::lower_bound(both.begin(), both.end(), shared.first));
  return shared;
}

View ObservedRows::select(View column, std::vector<double>& scratch) const {
  if (gaps.empty()) return column.slice(first, last - first);
  scratch.clear();
  std::size_t from = first;
  for (const std::size_t gap : gaps) {
    scratch.insert(scratch.end(), column.data() + from, column.data() + gap);
    from = gap + 1;
  }
  scratch.insert(scratch.end(), column.data() + from, column.data() + last);
  return scratch;
}

bool ObservedRows::operator<(const ObservedRows& other) const {
  return std::tie(other.first, last, other.gaps) < std::tie(first, other.last, gaps);
}

RowSet::RowSet(View column) {
  if (!has_nan(column)) return;
  bits_.resize((column.size() + 63) / 64);
  for (std::size_t t = 0; t < column.size(); ++t) {
    if (std::isnan(column[t])) continue;
    bits_[t / 64] |= std::uint64_t{1} << (t % 64);
    ++count_;
  }
}

std::size_t RowSet::common_bits(const RowSet& other) const {
  return vectorized([a = bits_.data(), b = other.bits_.data(), words = bits_.size()] {
    std::size_t shared = 0;
    for (std::size_t i = 0; i < words; ++i) shared += __builtin_popcountll(a[i] & b[i]);
    return shared;
  });
}

std::string gap_refusal(const std::string& name, std::size_t count, std::size_t first_position) {
  return text(name, " has gaps: ", count, count == 1 ? " missing value" : " missing values",
              " (NaN) inside it, the first at position ", first_position,
              "; set missing='mask' (which keeps lags true, where the method allows it), "
              "'interpolate' or 'drop', or fill them yourself");
}

}  // namespace tsdep::detail
