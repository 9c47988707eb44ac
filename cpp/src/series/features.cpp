#include "series/features.hpp"

#include <algorithm>

#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kPanelSize = FeatureMap::kTerms * kPanel;

}  // namespace

FeatureMap FeatureMap::identity() {
  FeatureMap map{{1.0}, 0, 0, {0}, {{0, 1}}, AlignedValues(kPanelSize), {}};
  map.coefficients[kPanel] = 1;
  return map;
}

void FeatureMap::evaluate(View values, std::size_t first_panel, std::size_t count, double* out,
                          std::size_t panel_stride, std::size_t time_stride) const {
  vectorized([=, table = coefficients.data() + first_panel * kPanelSize,
              piece_size = panels() * kPanelSize, index_of = piece_of_cell.data(),
              all = pieces.data(), low = origin, density = cells_per_unit](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    for (std::size_t t = 0; t < values.size(); ++t) {
      const std::size_t index = index_of[static_cast<std::int64_t>((values[t] - low) * density)];
      const Pack z = simd.broadcast((values[t] - all[index].centre) * all[index].stretch);
      const Pack square = z * z;
      const double* c = table + index * piece_size;
      double* to = out + t * time_stride;
      for (std::size_t p = 0; p < count; ++p, c += kPanelSize, to += panel_stride) {
        for (std::size_t lane = 0; lane < kPanel; lane += simd.kLanes) {
          Pack even = simd.load(c + 6 * kPanel + lane), odd = simd.load(c + 7 * kPanel + lane);
          for (int k = 4; k >= 0; k -= 2) {
            even = even * square + simd.load(c + k * kPanel + lane);
            odd = odd * square + simd.load(c + (k + 1) * kPanel + lane);
          }
          store(to + lane, odd * z + even);
        }
      }
    }
  });
}

void FeatureMap::evaluate_rows(View values, std::size_t first, std::size_t count, double* out,
                               std::size_t stride) const {
  constexpr std::size_t kPiece = 128;
  alignas(64) double panel[kPiece * kPanel];
  for (std::size_t start = 0; start < values.size(); start += kPiece) {
    const std::size_t size = std::min(kPiece, values.size() - start);
    evaluate(values.slice(start, size), first / kPanel, 1, panel, 0, kPanel);
    for (std::size_t a = 0; a < count; ++a) {
      for (std::size_t t = 0; t < size; ++t)
        out[a * stride + start + t] = panel[t * kPanel + first % kPanel + a];
    }
  }
}

std::vector<std::size_t> kept_pairs(View x_variances, View y_variances, double tolerance) {
  std::vector<double> products;
  products.reserve(x_variances.size() * y_variances.size());
  for (const double a : x_variances) {
    for (const double b : y_variances) products.push_back(a * b);
  }
  std::sort(products.begin(), products.end());
  double allowance = tolerance * sum(x_variances) * sum(y_variances);
  auto smallest_kept = products.begin();
  while (*smallest_kept <= allowance) allowance -= *smallest_kept++;
  std::vector<std::size_t> counts;
  for (const double a : x_variances) {
    const auto kept = [&](double b) { return a * b >= *smallest_kept; };
    const auto count = std::count_if(y_variances.begin(), y_variances.end(), kept);
    if (count > 0) counts.push_back(count);
  }
  return counts;
}

}  // namespace tsdep::detail
