#include "series/terms.hpp"

#include <utility>

#include "numerics/simd.hpp"

namespace tsdep::detail {

void TermSource::store(View series, double mean, std::size_t longest) {
  lead = round_up(longest, kPanel);
  values = Buffer(lead + series.size() + kPanel);
  std::fill_n(values.data(), lead, 0.0);
  std::fill_n(row(series.size()), kPanel, 0.0);
  vectorized([=, out = row(0)] {
    for (std::size_t t = 0; t < series.size(); ++t) {
      const double centred = series[t] - mean;
      out[t] = is_observed(centred) ? centred : 0;
    }
  });
}

const double* TermReader::read(const Term& term) {
  const TermSource& source = *term.source;
  if (source.kind == TermSource::Kind::stored)
    return source.values.data() + (source.lead + first_ - term.lag);
  const std::size_t stride = round_up(std::min(kBlock, target_.size()), kPanel) + kPanel;
  if (source.kind == TermSource::Kind::trend) {
    if (times_.size() == 0) times_ = Buffer(stride);
    if (std::exchange(timed_, first_) == first_) return times_.data();
    vectorized([out = times_.data(), size = static_cast<int>(stride),
                start = first_ - (target_.size() - 1) / 2.0] {
      for (int t = 0; t < size; ++t) out[t] = start + t;
    });
    return times_.data();
  }
  if (averages_.size() == 0) averages_ = Buffer::zeros(kSpans.size() * stride);
  if (std::exchange(averaged_, first_) != first_) {
    if (first_ == 0) running_ = {{1 / kSpans[0], 1 / kSpans[1], 1 / kSpans[2], 1 / kSpans[3]}, {}};
    running_.advance(target_.slice(first_, count()), averages_.data(), stride);
  }
  return averages_.data() + source.average * stride;
}

// Four terms share each load of the weights.
void TermReader::add_sums(const std::vector<Term>& terms, const double* w, const double* v,
                          TermSums* out) {
  constexpr std::size_t kAtOnce = 4;
  for (std::size_t first = 0; first < terms.size(); first += kAtOnce) {
    std::array<const double*, kAtOnce> x{};
    for (std::size_t k = 0; k < kAtOnce; ++k)
      x[k] = read(terms[std::min(first + k, terms.size() - 1)]);
    const auto sums = vectorized([=, size = count()](auto simd) {
      using Pack = PackOf<decltype(simd)>;
      Pack plain[kAtOnce] = {}, squares[kAtOnce] = {}, products[kAtOnce] = {};
      for (std::size_t t = 0; t < size; t += simd.kLanes) {
        for (std::size_t k = 0; k < kAtOnce; ++k) {
          const Pack value = simd.load(x[k] + t), weighted = simd.load(w + t) * value;
          plain[k] += weighted;
          squares[k] += weighted * value;
          products[k] += simd.load(v + t) * value;
        }
      }
      std::array<TermSums, kAtOnce> totals;
#pragma GCC unroll 4
      for (std::size_t k = 0; k < kAtOnce; ++k)
        totals[k] = {lane_sum(plain[k]), lane_sum(squares[k]), lane_sum(products[k])};
      return totals;
    });
    for (std::size_t k = 0; k < std::min(kAtOnce, terms.size() - first); ++k) {
      out[first + k].plain += sums[k].plain;
      out[first + k].squares += sums[k].squares;
      out[first + k].products += sums[k].products;
    }
  }
}

}  // namespace tsdep::detail
